//! What needs no mail server. The command's tests send through a real one.

use std::time::Duration;

use abstract_factory::accounts::{message::*, *};
use tokio::net::TcpListener;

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
