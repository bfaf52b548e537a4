use abstract_factory::accounts::{
    Accounts, DynFactory, Factory, Families, Fields, Key, Login, Phone, Step, Store, Token,
    Visitor,
    oauth::OAuthFactory,
    sandbox::{Person, Sandbox},
    sms::SmsFactory,
};
use anyhow::{Context, bail};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "accounts",
    problem: "An app offers several ways to sign in, and its code must not care which.",
    run,
};

const PHONE: &str = "138 0013 8000";

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
        let store = Store::temporary().await?;
        let outcome = sign_in_each_way(tour, store.clone()).await;
        store.close().await;
        outcome
    })
}

async fn sign_in_each_way(tour: &mut Tour, store: Store) -> anyhow::Result<()> {
    let sandbox = Sandbox::start().await?;
    let accounts = Accounts::builder(store, Key::random()).sms(sandbox.aliyun()).open().await?;
    let callback = || "https://shop.test/callback".parse();
    let families = Families::from_iter([
        DynFactory::new(SmsFactory::new(&accounts)),
        DynFactory::new(OAuthFactory::new(&accounts, sandbox.wechat(callback()?))),
        DynFactory::new(OAuthFactory::new(&accounts, sandbox.qq(callback()?))),
    ]);

    let (visitor, request) =
        (Visitor::new(&Token::random()), Fields::default().with("phone", PHONE));
    let mut last = Fields::default();
    for name in ["sms", "wechat", "wechat", "qq"] {
        let login = families.get(name)?.login();
        let (action, credentials) = match login.begin(&visitor, request.clone()).await? {
            Step::CodeSent(_) => {
                let code =
                    sandbox.outbox().code_for(PHONE.parse::<Phone>()?).context("no code came")?;
                (
                    format!("type the code sent to {PHONE}"),
                    request.clone().with("code", code.expose()),
                )
            }
            Step::Redirect(page) => {
                let query = sandbox.approve(&page, &Person::new(1, "小明"))?;
                ("approve as 小明 in the sandbox".into(), Fields::from_form(query.as_bytes())?)
            }
            step => bail!("{step:?} is not how {name} begins"),
        };
        let signed_in = login.complete(&visitor, credentials.clone()).await?;
        let (id, kind) =
            (signed_in.session().account(), if signed_in.is_new() { "new" } else { "same" });
        tour.show(
            format_args!("{name}: {action}"),
            format_args!("signed in to the {kind} account {id}"),
        );
        last = credentials;
    }
    tour.refuse(
        "qq: replay that callback",
        families.get("qq")?.login().complete(&visitor, last).await,
    )
}
