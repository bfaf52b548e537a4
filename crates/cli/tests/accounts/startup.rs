use std::{fs, time::Duration};

use tempfile::tempdir;

use crate::{
    client::{Client, Pairs},
    server::{Server, serve},
    support::stdout,
};

#[track_caller]
fn refusal(command: std::process::Command) -> String {
    let run =
        assert_cmd::Command::from_std(command).timeout(Duration::from_mins(1)).assert().code(1);
    String::from_utf8(run.get_output().stderr.clone()).unwrap()
}

#[test]
fn bad_settings_are_named_before_any_file_is_made() {
    let folder = tempdir().unwrap();
    let rows: &[(&[&str], Pairs, &str)] = &[
        (&["--sandbox", "--listen", "0.0.0.0:0"], &[], "only on a loopback address"),
        (&["--sandbox", "--listen", "[::]:0"], &[], "only on a loopback address"),
        (&["--listen", "0.0.0.0:0"], &[], "needs --public-url"),
        (&["--public-url", "https://shop.test/app"], &[], "with no path"),
        (&["--db", "mysql://me:hunter2@db.test"], &[], "or a postgres:// URL"),
        (&["--db", "missing/accounts.db"], &[], "cannot open \"missing/accounts.db\""),
        (&[], &[("PATTERNS_QQ_SECRET", "hunter2")], "also needs PATTERNS_QQ_APP_ID"),
        (&[], &[("PATTERNS_ACCOUNTS_KEY", "hunter2")], "PATTERNS_ACCOUNTS_KEY: the key must be 64"),
        (
            &[],
            &[
                ("PATTERNS_SMTP_URL", "smtp://me:hunter2@mail.test"),
                ("PATTERNS_SMTP_FROM", "a@b.test"),
            ],
            "unencrypted",
        ),
    ];
    for (args, variables, expected) in rows {
        let mut command = serve(folder.path(), args);
        command.envs(variables.iter().copied());
        let message = refusal(command);
        assert!(message.contains(expected) && !message.contains("hunter2"), "{args:?}: {message}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn the_key_is_made_once_or_taken_from_the_environment() {
    let folder = tempdir().unwrap();
    let server = Server::start(&mut serve(folder.path(), &[]));
    Client::new(&server.url).get("/").says(200, "No way to sign in is configured");
    let taken = refusal(serve(folder.path(), &["--listen", &server.url["http://".len()..]]));
    assert!(taken.contains("try another --listen"), "{taken}");
    drop(server);

    let file = folder.path().join("accounts.db.key");
    let key = fs::read_to_string(&file).unwrap();
    fs::remove_file(&file).unwrap();
    assert!(refusal(serve(folder.path(), &[])).contains("needs its key"));
    let mut with_another = serve(folder.path(), &[]);
    with_another.env("PATTERNS_ACCOUNTS_KEY", "ab".repeat(32));
    assert!(refusal(with_another).contains("a different key"));
    Server::start(serve(folder.path(), &[]).env("PATTERNS_ACCOUNTS_KEY", key));
    assert!(!file.exists());
}

#[test]
fn the_demo_signs_in_three_ways() {
    let text = stdout(&["demo", "abstract-factory"]);
    assert_eq!(
        (text.matches("the new account").count(), text.matches("the same account").count()),
        (3, 1)
    );
}
