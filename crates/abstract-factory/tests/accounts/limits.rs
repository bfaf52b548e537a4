//! Limits by client address, the daily budget, and sends that fail.

use std::time::Duration;

use abstract_factory::accounts::{
    sandbox::{Mishap, Service},
    sms::SmsFactory,
    *,
};
use futures_util::future::join_all;

use crate::support::*;

on_both_stores!(
    an_address_may_leave_only_so_many_codes_unused,
    an_address_may_guess_only_so_often_even_at_once,
    servers_share_one_daily_budget,
    a_resend_that_fails_takes_no_code_away,
);

const HOUR: Duration = Duration::from_hours(1);

fn from(address: &str) -> Visitor {
    stranger().at(address.parse().unwrap())
}

async fn an_address_may_leave_only_so_many_codes_unused(db: Db) {
    let mut world = World::with(db, Policy::default().address_send_limits([(3, HOUR)])).await;
    world.visitor = from("192.0.2.1");
    for colleague in 0..10 {
        world.login(world.sms(), colleague).await.unwrap();
    }
    let send =
        async |address, user| world.sms().login().begin(&from(address), read(&details(user))).await;
    for (addresses, first) in [
        (["192.0.2.1", "::ffff:192.0.2.1", "192.0.2.1", "192.0.2.1"], 10),
        (["2001:db8::1", "2001:db8::2", "2001:db8::3", "2001:db8::ff:4"], 20),
    ] {
        for (address, user) in addresses[..3].iter().zip(first..) {
            send(*address, user).await.unwrap();
        }
        refused!(send(addresses[3], 30).await, Error::Throttled(_));
    }
    send("192.0.2.2", 30).await.unwrap();
    world.wait(3600);
    send("192.0.2.1", 31).await.unwrap();
}

async fn an_address_may_guess_only_so_often_even_at_once(db: Db) {
    let world = World::with(db, Policy::default().address_failures(4, HOUR)).await;
    world.register(world.password(), 0).await.unwrap();
    let login = world.password().login();
    let try_from = async |address, user| login.complete(&from(address), read(&details(user))).await;
    assert!(join_all((0..10).map(|_| try_from("192.0.2.1", 0))).await.iter().all(Result::is_ok));

    let guesses = join_all((1..=20).map(|user| try_from("192.0.2.1", user))).await;
    assert_eq!(guesses.iter().filter(|outcome| matches!(outcome, Err(Error::Denied))).count(), 4);
    refused!(try_from("192.0.2.1", 0).await, Error::Throttled(_));
    try_from("192.0.2.2", 0).await.unwrap();
    world.wait(3600);
    try_from("192.0.2.1", 0).await.unwrap();
}

async fn servers_share_one_daily_budget(db: Db) {
    let world = World::with(db, Policy::default().daily_messages(5)).await;
    let logins = [world.sms().login(), SmsFactory::new(&world.other_server().await).login()];
    let send =
        async |user: u32| logins[user as usize % 2].begin(&stranger(), read(&details(user))).await;
    let outcomes = join_all((0..20).map(send)).await;
    assert_eq!(
        outcomes.iter().filter(|sent| matches!(sent, Err(Error::OverBudget(_)))).count(),
        15
    );
    assert_eq!(world.sandbox.outbox().letters().len(), 5);
    // Email has a budget of its own.
    world.register(world.password(), 1).await.unwrap();
    world.wait(24 * 3600);
    send(0).await.unwrap();
}

async fn a_resend_that_fails_takes_no_code_away(db: Db) {
    let world = World::new(db).await;
    let builder = Accounts::builder(world.db.open().await.unwrap(), KEY.parse().unwrap());
    let builder = builder.policy(Policy::default().send_limits([])).sms(world.sandbox.aliyun());
    let sms = SmsFactory::new(&builder.open().await.unwrap());
    let limit = || Mishap::Error("isv.BUSINESS_LIMIT_CONTROL".into());
    for (user, mishap, by) in [
        (1, limit(), world.visitor.clone()),
        (2, limit(), stranger()),
        (3, Mishap::Down, world.visitor.clone()),
    ] {
        let arrived = world.begin_login(&sms, user).await;
        world.sandbox.inject(Service::Aliyun, mishap);
        refused!(sms.login().begin(&by, read(&details(user))).await, Error::Service(_));
        world.complete(&sms, &arrived).await.unwrap();
    }
}

#[tokio::test]
async fn a_code_that_arrives_though_its_sender_timed_out_works() {
    struct Late(message::Outbox);

    impl message::Sender for Late {
        async fn send(&self, message: &message::Message) -> Result<(), Error> {
            self.0.send(message).await?;
            Err(ServiceError::new("the gateway", Fault::Slow, "did not answer").into())
        }
    }

    let world = World::new(Db::sqlite()).await;
    let builder = Accounts::builder(world.db.open().await.unwrap(), KEY.parse().unwrap());
    let sms = SmsFactory::new(&builder.sms(Late(world.sandbox.outbox())).open().await.unwrap());
    refused!(sms.login().begin(&world.visitor, read(&details(1))).await, Error::Service(_));
    world.complete(&sms, &world.answer(1, Step::CodeSent(HOUR))).await.unwrap();
}
