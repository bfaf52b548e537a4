//! What needs no mail server. The command's tests send through a real one.

use std::time::Duration;

use abstract_factory::accounts::{message::*, *};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::TcpListener,
};

use crate::support::{closed_port, fault};

const FROM: &str = "Shop <no-reply@example.com>";

#[test]
fn plain_text_goes_only_to_this_machine() {
    for (url, is_allowed) in [
        ("smtps://user:hunter2@mail.test", true),
        ("smtp://user:hunter2@mail.test?tls=required", true),
        ("smtp://127.0.0.1:25", true),
        ("smtp://localhost", true),
        ("smtp://user:hunter2@mail.test", false),
        ("smtp://user:hunter2@mail.test?tls=opportunistic", false),
        ("https://user:hunter2@mail.test", false),
        ("user:hunter2", false),
    ] {
        let outcome = Smtp::new(url, FROM);
        assert_eq!(outcome.is_ok(), is_allowed, "{url}");
        assert!(!format!("{outcome:?}").contains("hunter2"));
    }
    refused!(
        Smtp::new("smtp://localhost", "a@b.test\r\nBcc: c@d.test"),
        Error::Invalid { what: "sender", .. }
    );
}

#[tokio::test]
async fn a_silent_or_missing_server_is_a_clear_error() {
    let silent = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let smtp = |address| Smtp::new(&format!("smtp://{address}"), FROM).unwrap();
    let message = Message::new("user@example.com".parse().unwrap(), Content::PasswordChanged);
    let impatient = smtp(silent.local_addr().unwrap()).timeout(Duration::from_millis(100));
    assert_eq!(fault(impatient.send(&message).await).0, Fault::Slow);
    let closed = closed_port();
    assert_eq!(fault(smtp(closed.local_addr().unwrap()).send(&message).await).0, Fault::Down);
}

#[tokio::test]
async fn the_greeting_names_the_senders_domain_unless_the_url_names_another() {
    let message = Message::new("user@example.com".parse().unwrap(), Content::PasswordChanged);
    for (path, expected) in [("", "EHLO example.com\r\n"), ("/web1.test", "EHLO web1.test\r\n")] {
        let server = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let smtp =
            Smtp::new(&format!("smtp://{}{path}", server.local_addr().unwrap()), FROM).unwrap();
        let greeting = async {
            let (mut stream, mut line) =
                (BufReader::new(server.accept().await.unwrap().0), String::new());
            stream.write_all(b"220 mail.test\r\n").await.unwrap();
            stream.read_line(&mut line).await.map(|_| line).unwrap()
        };
        assert_eq!(tokio::join!(greeting, smtp.send(&message)).0, expected);
    }
}
