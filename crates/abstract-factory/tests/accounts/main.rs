//! The account system. Every server here is one that a test started on loopback.

/// Runs each `async fn(Db)` on SQLite and, under `.ci/needs/postgres.sh`, on PostgreSQL.
macro_rules! on_both_stores {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            use crate::support::Db;

            #[tokio::test(flavor = "multi_thread", worker_threads = 2)]
            async fn sqlite() {
                super::$test(Db::sqlite()).await;
            }

            #[tokio::test(flavor = "multi_thread", worker_threads = 2)]
            #[ignore = "needs PostgreSQL: run .ci/needs/postgres.sh"]
            async fn postgres() {
                super::$test(Db::postgres().await).await;
            }
        }
    )*};
}

/// Asserts that a result is an error of this shape.
macro_rules! refused {
    ($result:expr, $($error:tt)+) => {
        match $result {
            Err(error) => assert!(matches!(error, $($error)+), "{error:?}"),
            Ok(_) => panic!("expected {}", stringify!($($error)+)),
        }
    };
}

mod admin;
mod aliyun;
mod codes;
mod contract;
mod input;
mod limits;
mod password;
mod providers;
mod races;
mod replies;
mod sandbox;
mod secrets;
mod smtp;
mod store;
mod support;
mod twins;
#[cfg(feature = "web")]
mod web;
