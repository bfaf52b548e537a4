use std::{fmt, time::Duration};

use lettre::{
    AsyncSmtpTransport, AsyncTransport, Tokio1Executor,
    message::{Mailbox, header::ContentType},
    transport::smtp::{self, extension::ClientId},
};
use url::{Host, Url};

use super::{Sender, content::Message};
use crate::accounts::{
    error::{Error, Fault, ServiceError},
    model::secret::random,
};

const SERVICE: &str = "the mail server";

/// Sends email through an SMTP server.
#[derive(Clone)]
pub struct Smtp {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
    timeout: Duration,
}

impl Smtp {
    /// Sends from `from`, such as `Shop <no-reply@example.com>`, through the server at `url`:
    ///
    /// | URL | Connection |
    /// |---|---|
    /// | `smtps://user:password@host` | TLS, on port 465 |
    /// | `smtp://user:password@host?tls=required` | STARTTLS, on port 587 |
    /// | `smtp://127.0.0.1:25` | plain text, to this machine only |
    ///
    /// It greets the server with the sender's domain, or with the URL's path if it has one.
    pub fn new(url: &str, from: &str) -> Result<Self, Error> {
        let malformed = || Error::invalid("SMTP URL", "must look like smtps://user:password@host");
        let parsed = Url::parse(url).map_err(|_| malformed())?;
        let transport =
            AsyncSmtpTransport::<Tokio1Executor>::from_url(url).map_err(|_| malformed())?;
        let tls = parsed.query_pairs().find(|(name, _)| name == "tls");
        let is_encrypted =
            parsed.scheme() == "smtps" || tls.is_some_and(|(_, tls)| tls == "required");
        if !is_encrypted && !is_this_machine(&parsed) {
            let problem = "would send codes unencrypted; use smtps://, or add ?tls=required";
            return Err(Error::invalid("SMTP URL", problem));
        }
        let from: Mailbox = from
            .parse()
            .map_err(|_| Error::invalid("sender", "must look like Shop <no-reply@example.com>"))?;
        // Relays refuse a greeting from `[127.0.0.1]`. A path in the URL has named another already.
        let transport = match (parsed.path().trim_matches('/'), Host::parse(from.email.domain())) {
            ("", Ok(Host::Domain(domain))) => transport.hello_name(ClientId::Domain(domain)),
            _ => transport,
        };
        Ok(Self { transport: transport.build(), from, timeout: Duration::from_secs(20) })
    }

    /// Sets how long sending one message may take: 20 seconds.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.timeout = timeout;
        self
    }
}

impl Sender for Smtp {
    async fn send(&self, message: &Message) -> Result<(), Error> {
        let unusable = || Error::invalid("recipient", "of an email must be an email address");
        let id = format!("<{}@{}>", hex::encode(random::<16>()), self.from.email.domain());
        let email = lettre::Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, message.to().as_str().parse().map_err(|_| unusable())?))
            .message_id(Some(id))
            .subject(message.subject())
            .header(ContentType::TEXT_PLAIN)
            .body(message.text())
            .map_err(|_| unusable())?;
        match tokio::time::timeout(self.timeout, self.transport.send(email)).await {
            Ok(sent) => sent.map(drop).map_err(|error| explain(&error).into()),
            Err(_) => Err(ServiceError::new(SERVICE, Fault::Slow, "did not answer in time").into()),
        }
    }
}

impl fmt::Debug for Smtp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Smtp").field("from", &self.from).finish_non_exhaustive()
    }
}

fn is_this_machine(url: &Url) -> bool {
    // A URL of this scheme leaves an IPv4 address as text, so the host is read again.
    match url.host_str().map(Host::parse) {
        Some(Ok(Host::Domain(name))) => name == "localhost",
        Some(Ok(Host::Ipv4(address))) => address.is_loopback(),
        Some(Ok(Host::Ipv6(address))) => address.is_loopback(),
        _ => false,
    }
}

fn explain(error: &smtp::Error) -> ServiceError {
    let status = error.status().map(u16::from);
    let (fault, meaning) = match status {
        Some(530 | 534 | 535 | 538) => (Fault::Setup, "refused the user name or password"),
        Some(..500) => (Fault::Down, "cannot take the message now"),
        Some(_) => (Fault::Refused, "refused the message"),
        None if error.is_timeout() => (Fault::Slow, "did not answer in time"),
        None if error.is_response() => (Fault::Nonsense, "does not answer in SMTP"),
        None if error.is_client() => {
            (Fault::Setup, "does not offer the encryption or login asked for")
        }
        None => (Fault::Down, "cannot be reached, or its certificate is not trusted"),
    };
    let explained = ServiceError::new(SERVICE, fault, meaning);
    status.into_iter().fold(explained, ServiceError::with_code)
}
