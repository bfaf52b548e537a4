pub(super) mod builder;
pub(super) mod engine;
pub(super) mod formats;

use std::{fmt, sync::Arc};

use http::Method;

use self::{builder::ClientBuilder, engine::Engine};
use super::request::{RequestBuilder, target::Target};

/// A base URL, converter factories and a transport. Clones are cheap, and share connections.
#[derive(Clone)]
pub struct Client {
    engine: Arc<Engine>,
    settings: Arc<ClientBuilder>,
}

impl Client {
    /// Starts a client. Only the [base URL](ClientBuilder::base_url) is required.
    pub fn builder() -> ClientBuilder {
        ClientBuilder::default()
    }

    /// Starts another client from this one's settings.
    pub fn to_builder(&self) -> ClientBuilder {
        ClientBuilder::clone(&self.settings)
    }

    /// Starts a request. `template` resolves against the base URL as a link does, and each
    /// `{name}` in its path needs a [value](RequestBuilder::path). It is `'static` so that data
    /// cannot be pasted into it.
    pub fn request(&self, method: Method, template: &'static str) -> RequestBuilder {
        RequestBuilder::new(self.engine.clone(), method, Target::template(template))
    }

    /// Starts a request to a URL known only now. It may be relative, or name another host, to
    /// which the default headers then go too, but not the [credentials](ClientBuilder::bearer_auth).
    pub fn request_url(&self, method: Method, url: impl fmt::Display) -> RequestBuilder {
        RequestBuilder::new(self.engine.clone(), method, Target::whole(&url.to_string()))
    }
}

impl fmt::Debug for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Client").field(&self.settings).finish()
    }
}
