//! Adds WeChat and password sign-in to an axum app. The sandbox stands in for WeChat and the mail
//! server, so it runs with no credentials: open the address that it prints.

use std::{io::Write, net::SocketAddr};

use abstract_factory::accounts::{password::PasswordFactory, sandbox::Sandbox, web::*, *};
use axum::{Router, response::Html, routing::get};

async fn home(user: Option<User>) -> Html<String> {
    let greeting = if user.is_some() { "Welcome back" } else { "Welcome" };
    Html(format!("<h1>{greeting}</h1><a href=/orders>Your orders</a>"))
}

// A browser that is not signed in goes to the sign-in page, and then comes back here.
async fn orders(user: User) -> Html<String> {
    Html(format!("<h1>The orders of {}</h1><a href=/auth>Your account</a>", user.id()))
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await?;
    let url = format!("http://{}", listener.local_addr()?);
    let (site, sandbox) = (Site::new(format!("{url}/auth"))?, Sandbox::start().await?);
    let accounts = Accounts::builder(Store::temporary().await?, Key::random());
    let accounts = accounts.email(sandbox.outbox()).open().await?;

    let sign_in = SignIn::builder(&accounts, site.clone())
        .password(PasswordFactory::new(&accounts))
        .provider(sandbox.wechat(site.callback(&Family::WECHAT)))
        .show_outbox(sandbox.outbox())
        .build();
    let app = Router::new().route("/", get(home)).route("/orders", get(orders));
    let app = app.nest("/auth", sign_in.router()).with_state(sign_in);

    writeln!(std::io::stdout(), "{url}")?;
    Ok(axum::serve(listener, app.into_make_service_with_connect_info::<SocketAddr>()).await?)
}
