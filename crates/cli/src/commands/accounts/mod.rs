//! `accounts serve`: a web app on the account system.

mod database;
mod families;

use std::{
    net::{Ipv4Addr, SocketAddr},
    path::PathBuf,
    time::Duration,
};

use abstract_factory::accounts::{
    Accounts, Policy, Url,
    sandbox::Sandbox,
    web::{self, AddressRange},
};
use anyhow::{Context, ensure};
use serde_json::json;
use tokio::net::TcpListener;

use crate::output::Output;

const HELP: &str = "\
Examples:
  patterns accounts serve --sandbox
  patterns accounts serve --db postgres://shop@db/shop --public-url https://shop.example

Environment (a family is offered when its variables are set; --sandbox needs none):
  password  PATTERNS_SMTP_URL, PATTERNS_SMTP_FROM; or those of sms
  sms       PATTERNS_ALIYUN_KEY_ID, _SECRET, _SIGN_NAME, _TEMPLATE
  wechat    PATTERNS_WECHAT_APP_ID, _SECRET; PATTERNS_WECHAT_OFFICIAL_APP_ID, _SECRET
  qq        PATTERNS_QQ_APP_ID, _SECRET
  weibo     PATTERNS_WEIBO_APP_ID, _SECRET
  store     PATTERNS_ACCOUNTS_DB instead of --db; PATTERNS_ACCOUNTS_KEY instead of the key file";

#[derive(Debug, clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, clap::Subcommand)]
enum Command {
    /// Run a web app with every configured way to sign in
    #[command(after_help = HELP)]
    Serve(Serve),
}

#[derive(Debug, clap::Args)]
struct Serve {
    /// Offer all five families through local stand-ins, and show the messages sent
    #[arg(long)]
    sandbox: bool,
    /// An SQLite file or a postgres:// URL [default: accounts.db, or accounts-sandbox.db]
    #[arg(long, value_name = "PATH_OR_URL")]
    db: Option<String>,
    /// Where the key is kept, and made at first [default: beside the SQLite file, or accounts.key]
    #[arg(long, value_name = "FILE")]
    key_file: Option<PathBuf>,
    /// The address to listen on; port 0 picks a free one
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1:8080", value_parser = address)]
    listen: SocketAddr,
    /// The address that users see, which providers call back [default: the one listened on]
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// A reverse proxy whose X-Forwarded-For is believed: an address or a network; may be repeated
    #[arg(long, value_name = "ADDR[/BITS]", value_delimiter = ',')]
    trusted_proxy: Vec<AddressRange>,
    /// How many text messages, and how many emails, may be sent in a day [default: 10000]
    #[arg(long, value_name = "N")]
    daily_messages: Option<u32>,
}

pub(crate) fn run(
    Args { command: Command::Serve(args) }: Args,
    out: &mut Output,
) -> anyhow::Result<()> {
    tokio::runtime::Runtime::new()?.block_on(serve(args, out))
}

async fn serve(args: Serve, out: &mut Output) -> anyhow::Result<()> {
    let listen = args.listen;
    if !listen.ip().is_loopback() {
        ensure!(
            !args.sandbox,
            "--sandbox lets anyone sign in as anyone, so it listens only on a loopback address \
             such as 127.0.0.1, not on {listen}"
        );
        ensure!(args.public_url.is_some(), "listening on {listen} needs --public-url as well");
    }
    let public_url = args.public_url.as_deref().map(origin).transpose()?;
    let listener = TcpListener::bind(listen).await;
    let listener =
        listener.with_context(|| format!("cannot listen on {listen}; try another --listen"))?;
    let url = format!("http://{}", listener.local_addr()?);
    if public_url.as_ref().is_some_and(|url| url.scheme() == "http") {
        tracing::warn!("--public-url is not https, so passwords and cookies travel unencrypted");
    }
    let public_url = public_url.map_or_else(|| url.parse(), Ok)?;
    let site = web::Site::new(&public_url)?;

    let sandbox = if args.sandbox { Some(Sandbox::start().await?) } else { None };
    let offer = match &sandbox {
        Some(sandbox) => families::Offer::sandbox(sandbox, &site),
        None => families::Offer::from_environment(&site)?,
    };
    let (store, key) = database::open(args.db, args.key_file, args.sandbox).await?;
    let policy = args.daily_messages.into_iter().fold(Policy::default(), Policy::daily_messages);
    let pages = offer.open(Accounts::builder(store.clone(), key).policy(policy), site).await?;
    let sign_in = args.trusted_proxy.into_iter().fold(pages, web::Builder::trusted_proxy).build();

    let names: Vec<_> = sign_in.families().collect();
    if names.is_empty() {
        tracing::warn!("no way to sign in is configured; see --help, or try --sandbox");
    }
    let stop = stop_signal()?;
    let json = json!({ "url": url, "public_url": public_url.as_str(), "families": names });
    out.result(&json, format_args!("listening on {url}"))?;

    let (stopping, stopped) = tokio::sync::oneshot::channel::<()>();
    let app = sign_in.router().into_make_service_with_connect_info::<SocketAddr>();
    let server = axum::serve(listener, app).with_graceful_shutdown(async {
        stop.await;
        drop(stopping);
    });
    // A client that never finishes its request must not keep the process alive.
    let grace = async {
        _ = stopped.await;
        tokio::time::sleep(Duration::from_secs(5)).await;
    };
    tokio::select! {
        served = server => served?,
        () = grace => return Ok(()),
    }
    store.close().await;
    Ok(())
}

/// Starts to listen for an interrupt or a termination, and gives the wait for it.
#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! { _ = interrupt.recv() => (), _ = terminate.recv() => () }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let local =
        || Some((Ipv4Addr::LOCALHOST, text.strip_prefix("localhost:")?.parse().ok()?).into());
    text.parse()
        .ok()
        .or_else(local)
        .ok_or("expected an IP address and a port, such as 127.0.0.1:8080")
}

fn origin(text: &str) -> anyhow::Result<Url> {
    let is_origin = |url: &Url| {
        matches!(url.scheme(), "http" | "https")
            && url.as_str() == format!("{}/", url.origin().ascii_serialization())
    };
    let url = Url::parse(text).ok().filter(is_origin);
    url.context(
        "--public-url must be a scheme and a host with no path, such as https://shop.example",
    )
}

/// A variable of the environment. An empty one counts as unset.
fn variable(name: &str) -> anyhow::Result<Option<String>> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty());
    value
        .map(|value| value.into_string().ok().with_context(|| format!("{name} is not UTF-8")))
        .transpose()
}
