//! A stand-in on loopback for WeChat, QQ, Weibo and Aliyun, for apps that have no credentials yet
//! and for tests.
//!
//! It checks requests as strictly as the services are documented to, and answers in their shapes,
//! quirks included. It is built from their documents and from published replies, and was never
//! compared with the live services.
//!
//! ```
//! use abstract_factory::accounts::{oauth::*, sandbox::*, *};
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! # let store = Store::temporary().await?;
//! # let accounts = Accounts::builder(store, Key::random()).open().await?;
//! let sandbox = Sandbox::start().await?;
//! let qq = OAuthFactory::new(&accounts, sandbox.qq("https://shop.test/qq/callback".parse()?));
//! let visitor = Visitor::new(&Token::random());
//! let Step::Redirect(page) = qq.login().begin(&visitor, ()).await? else { unreachable!() };
//!
//! sandbox.inject(Service::Qq, Mishap::Down);
//! let callback = Callback::from_query(&sandbox.approve(&page, &Person::new(1, "小红"))?)?;
//! let error = qq.login().complete(&visitor, callback).await.unwrap_err();
//! assert!(matches!(error, Error::Service(error) if error.fault() == Fault::Down));
//! # Ok(())
//! # }
//! ```

mod aliyun;
mod consent;
mod qq;
mod server;
mod wechat;
mod weibo;
mod wire;
mod world;

use std::{
    io,
    net::Ipv4Addr,
    time::{Duration, SystemTime},
};

use tokio::{net::TcpListener, sync::oneshot};
use url::Url;

use self::world::Shared;
pub use self::world::{Mishap, Person, Service};
use super::{
    App, Error,
    families::oauth::{Qq, WeChat, Weibo},
    message::{Aliyun, Outbox, Template},
};

const OWN_URL: &str = "the sandbox's own URLs are well formed";

/// The running stand-in. Dropping it stops it.
#[derive(Debug)]
pub struct Sandbox {
    url: Url,
    world: Shared,
    /// The server runs until this is dropped.
    _running: oneshot::Sender<()>,
}

impl Sandbox {
    /// Starts on a free port of 127.0.0.1.
    pub async fn start() -> io::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let url = format!("http://{}/", listener.local_addr()?).parse().expect(OWN_URL);
        let (world, (_running, dropped)) = (Shared::default(), oneshot::channel());
        tokio::spawn(server::run(listener, world.clone(), dropped));
        Ok(Self { url, world, _running })
    }

    /// The base URL of a service's pages and API.
    pub fn url(&self, service: Service) -> Url {
        self.url.join(&service.prefix()[1..]).expect(OWN_URL)
    }

    /// Registers `callback` with the sandbox's WeChat, and gives a provider with both its apps.
    pub fn wechat(&self, callback: Url) -> WeChat {
        let url = self.register(Service::WeChat, &callback);
        let provider = WeChat::new(callback).website(App::new(wechat::WEBSITE, world::SECRET));
        let provider = provider.official_account(App::new(wechat::OFFICIAL, world::SECRET));
        provider.base_urls(&url, &url).expect(OWN_URL)
    }

    /// Registers `callback` with the sandbox's QQ, and gives the provider.
    pub fn qq(&self, callback: Url) -> Qq {
        let url = self.register(Service::Qq, &callback);
        Qq::new(App::new(qq::APP, world::SECRET), callback).base_urls(&url, &url).expect(OWN_URL)
    }

    /// Registers `callback` with the sandbox's Weibo, and gives the provider.
    pub fn weibo(&self, callback: Url) -> Weibo {
        let url = self.register(Service::Weibo, &callback);
        Weibo::new(App::new(weibo::APP, world::SECRET), callback)
            .base_urls(&url, &url)
            .expect(OWN_URL)
    }

    /// A sender whose signed requests end up in the [`outbox`](Self::outbox).
    pub fn aliyun(&self) -> Aliyun {
        let template = |code| Template::new(aliyun::SIGN_NAME, code);
        Aliyun::new(App::new(aliyun::KEY_ID, world::SECRET), template(aliyun::MAINLAND))
            .chinese(template(aliyun::CHINESE))
            .abroad(template(aliyun::ABROAD))
            .notice(template(aliyun::NOTICE))
            .base_url(&self.url)
            .expect(OWN_URL)
    }

    /// The text messages that were accepted. It can take an app's email too.
    pub fn outbox(&self) -> Outbox {
        self.world.lock().outbox.clone()
    }

    /// Does what a browser does when `person` approves on `page`, and gives the callback's query.
    /// It fails where the provider would show an error page.
    pub fn approve(&self, page: &Url, person: &Person) -> Result<String, Error> {
        let world = &mut *self.world.lock();
        let callback = consent::visit(world, page)?.approve(world, person);
        Ok(callback.query().unwrap_or_default().to_owned())
    }

    /// Refuses on `page`, and gives the callback's query. WeChat and QQ make no callback.
    pub fn deny(&self, page: &Url) -> Result<Option<String>, Error> {
        let callback = consent::visit(&self.world.lock(), page)?.deny();
        Ok(callback.and_then(|url| url.query().map(str::to_owned)))
    }

    /// Queues a mishap. Each API call to the service takes the next one.
    pub fn inject(&self, service: Service, mishap: Mishap) {
        self.world.lock().mishaps.entry(service).or_default().push_back(mishap);
    }

    /// The paths of the API calls that the service has had, oldest first.
    pub fn calls(&self, service: Service) -> Vec<String> {
        self.world.lock().calls.get(&service).cloned().unwrap_or_default()
    }

    /// Moves the sandbox's clock on, which ages its codes, tokens and limits.
    pub fn advance(&self, by: Duration) {
        self.world.lock().skipped += by;
    }

    /// The sandbox's clock, for [`Builder::clock`](super::Builder::clock).
    pub fn clock(&self) -> impl Fn() -> SystemTime + Send + Sync + use<> {
        let world = self.world.clone();
        move || world.lock().now()
    }

    fn register(&self, service: Service, callback: &Url) -> Url {
        self.world.lock().callbacks.push((service, callback.clone()));
        self.url(service)
    }
}
