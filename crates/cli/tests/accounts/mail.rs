//! Email through aiosmtpd, with STARTTLS and a login.

use std::process::{Command, Stdio};

use serde_json::json;
use tempfile::tempdir;

use crate::{
    client::Client,
    server::{Process, Server, serve},
};

const CERTIFICATE: &str = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 \
    -subj /CN=mail.test -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE \
    -keyout key.pem -out cert.pem";

#[test]
#[ignore = "needs aiosmtpd and openssl: run .ci/needs/mail.sh"]
fn a_real_server_takes_codes_and_notices() {
    let folder = tempdir().unwrap();
    let made = Command::new("openssl").current_dir(&folder).args(CERTIFICATE.split(' ')).output();
    assert!(made.unwrap().status.success());
    let mut python = Command::new("python3");
    python.current_dir(&folder).args(["-c", include_str!("mail_server.py")]).stderr(Stdio::null());
    let mut mail = Process::start(&mut python);
    let port = mail.line();
    let start = |password: &str, is_trusted: bool| {
        let mut command = serve(folder.path(), &[]);
        command.env(
            "PATTERNS_SMTP_URL",
            format!("smtp://shop:{password}@127.0.0.1:{port}?tls=required"),
        );
        command.env("PATTERNS_SMTP_FROM", "茶铺 <no-reply@shop.test>");
        let server =
            Server::start(command.envs(is_trusted.then_some(("SSL_CERT_FILE", "cert.pem"))));
        (Client::new(&server.url), server)
    };

    let (mut client, server) = start("p%40ss%20word", true);
    assert_eq!(server.families, json!(["password"]));
    let (who, password) =
        (("contact", "Ming@example.com"), ("password", "tea kettle on a windy pier"));
    let page = client.post("/password/register", &[who]);
    page.says(200, "on its way");
    let message = mail.json();
    assert_eq!(message["rcpt"], json!(["ming@example.com"]));
    assert_eq!(message["from"], "茶铺 <no-reply@shop.test>");
    assert!(message["date"].is_string() && message["message-id"].is_string());
    let code = &message["text"].as_str().unwrap()[..6];
    assert!(!page.text.contains("is your code"));
    client
        .post("/password/register/complete", &[who, password, ("code", code)])
        .says(200, "Your account");
    client.post(
        "/change-password",
        &[("current", password.1), ("password", "a different kettle entirely")],
    );
    assert_eq!(mail.json()["subject"], "Your password was changed");

    let ask = |client: &mut Client, to| client.post("/password/recover", &[("contact", to)]);
    ask(&mut client, "nobody@example.com").says(502, "refused the message (code 550)");
    ask(&mut client, "13800138000").says(400, "no SMS is sent here");
    ask(&mut start("wrong", true).0, "a@example.com")
        .says(502, "refused the user name or password");
    ask(&mut start("p%40ss%20word", false).0, "b@example.com").says(502, "not trusted");
}
