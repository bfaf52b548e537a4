//! What the sandbox's services remember, and the parts of the flow that they have in common.

use std::{
    collections::{HashMap, HashSet, VecDeque},
    fmt,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, SystemTime},
};

use url::Url;

use crate::accounts::{
    Phone,
    message::Outbox,
    model::secret::{random, sha256},
};

/// Every sandbox app's secret.
pub(super) const SECRET: &str = "sandbox-secret";

/// The services that the sandbox stands in for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Service {
    /// WeChat.
    WeChat,
    /// QQ Connect.
    Qq,
    /// Sina Weibo.
    Weibo,
    /// Aliyun SMS.
    Aliyun,
}

impl Service {
    pub(super) fn prefix(self) -> &'static str {
        match self {
            Self::WeChat => "/wechat/",
            Self::Qq => "/qq/",
            Self::Weibo => "/weibo/",
            Self::Aliyun => "/",
        }
    }

    /// The service that a path belongs to, and the rest of the path.
    pub(super) fn of(path: &str) -> (Self, &str) {
        let providers = [Self::WeChat, Self::Qq, Self::Weibo].into_iter();
        let mut found = providers.filter_map(|one| Some((one, path.strip_prefix(one.prefix())?)));
        found.next().unwrap_or((Self::Aliyun, path))
    }
}

/// What goes wrong with one API call.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Mishap {
    /// Nothing does. It lets the next mishap strike a later call of the same flow.
    None,
    /// The call takes effect, and its answer comes this much later.
    Delay(Duration),
    /// A gateway answers 503.
    Down,
    /// The answer is this error code, in the service's own shape.
    Error(String),
    /// The answer is 200 with exactly these bytes.
    Reply(Vec<u8>),
}

/// Someone with an account at each provider.
#[derive(Clone, Debug)]
pub struct Person {
    pub(super) number: u32,
    pub(super) nickname: String,
    pub(super) is_snapshot: bool,
}

impl Person {
    /// The same `number` is always the same person, with the same ids.
    pub fn new(number: u32, nickname: &str) -> Self {
        Self { number, nickname: nickname.to_owned(), is_snapshot: false }
    }

    /// Makes WeChat report them as one of its made-up users.
    pub fn snapshot(mut self) -> Self {
        self.is_snapshot = true;
        self
    }

    /// Their id within `scope`, as hexadecimal digits.
    pub(super) fn id(&self, scope: &str, digits: usize) -> String {
        hex::encode(sha256(format!("{scope} {}", self.number).as_bytes()))[..digits].to_owned()
    }
}

/// A well-formed request for a user's consent.
#[derive(Clone)]
pub(super) struct Asking {
    pub(super) service: Service,
    pub(super) app: &'static str,
    pub(super) scope: String,
    pub(super) callback: Url,
    pub(super) state: Option<String>,
    pub(super) code_life: Duration,
}

/// What a code or a token stands for.
#[derive(Clone)]
pub(super) struct Consent {
    pub(super) asked: Asking,
    pub(super) person: Person,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Code,
    Access,
    Refresh,
}

/// Why a code or a token is not accepted.
pub(super) enum Bad {
    Unknown,
    Expired,
    Spent,
}

struct Issued {
    consent: Consent,
    expires: SystemTime,
    is_spent: bool,
}

#[derive(Default)]
pub(super) struct World {
    pub(super) skipped: Duration,
    pub(super) callbacks: Vec<(Service, Url)>,
    pub(super) mishaps: HashMap<Service, VecDeque<Mishap>>,
    pub(super) calls: HashMap<Service, Vec<String>>,
    /// The consent pages that are open, by the ticket in their forms.
    pub(super) open_pages: HashMap<String, Asking>,
    /// Each person's latest nickname.
    pub(super) nicknames: HashMap<u32, String>,
    pub(super) nonces: HashSet<String>,
    pub(super) texts: HashMap<Phone, Vec<SystemTime>>,
    pub(super) outbox: Outbox,
    issued: HashMap<(Service, Kind, String), Issued>,
}

impl World {
    pub(super) fn now(&self) -> SystemTime {
        SystemTime::now() + self.skipped
    }

    /// Reads a `redirect_uri`, if `fits` finds it close enough to a registered one.
    pub(super) fn callback(
        &self,
        of: Service,
        uri: &str,
        fits: fn(&Url, &Url) -> bool,
    ) -> Option<Url> {
        let given = uri.parse().ok()?;
        self.callbacks
            .iter()
            .any(|(service, known)| *service == of && fits(known, &given))
            .then_some(given)
    }

    pub(super) fn issue(&mut self, kind: Kind, consent: &Consent, life: Duration) -> String {
        self.reissue(kind, hex::encode(random::<16>()), consent, life)
    }

    pub(super) fn reissue(
        &mut self,
        kind: Kind,
        text: String,
        consent: &Consent,
        life: Duration,
    ) -> String {
        let issued =
            Issued { consent: consent.clone(), expires: self.now() + life, is_spent: false };
        self.issued.insert((consent.asked.service, kind, text.clone()), issued);
        text
    }

    pub(super) fn check(&self, service: Service, kind: Kind, text: &str) -> Result<Consent, Bad> {
        match self.issued.get(&(service, kind, text.to_owned())) {
            None => Err(Bad::Unknown),
            Some(issued) if issued.is_spent => Err(Bad::Spent),
            Some(issued) if issued.expires <= self.now() => Err(Bad::Expired),
            Some(Issued { consent, .. }) => {
                let mut consent = consent.clone();
                consent.person.nickname.clone_from(&self.nicknames[&consent.person.number]);
                Ok(consent)
            }
        }
    }

    pub(super) fn spend(
        &mut self,
        service: Service,
        kind: Kind,
        text: &str,
    ) -> Result<Consent, Bad> {
        let consent = self.check(service, kind, text)?;
        self.issued
            .entry((service, kind, text.to_owned()))
            .and_modify(|issued| issued.is_spent = true);
        Ok(consent)
    }
}

#[derive(Clone, Default)]
pub(super) struct Shared(Arc<Mutex<World>>);

impl Shared {
    pub(super) fn lock(&self) -> MutexGuard<'_, World> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}
