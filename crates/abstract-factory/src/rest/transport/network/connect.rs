//! Opens a connection: TCP, then any proxy's handshake, then TLS.

use std::{
    io,
    net::IpAddr,
    pin::Pin,
    sync::Arc,
    task::{Context, Poll},
    time::Duration,
};

use futures_util::future::{self, BoxFuture};
use http::{HeaderValue, Uri, uri::Scheme};
use hyper::rt::{Read, ReadBufCursor, Write};
use hyper_util::{
    client::{
        legacy::connect::{
            Connected, Connection, HttpConnector,
            proxy::{SocksV4, SocksV5, Tunnel},
        },
        proxy::matcher::{Intercept, Matcher},
    },
    rt::TokioIo,
};
use rustls::pki_types::ServerName;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio_rustls::TlsConnector;
use tower_service::Service;

use super::tls::Tls;
use crate::rest::Cause;

type Failure = Box<dyn std::error::Error + Send + Sync>;

pub(crate) struct Dialer {
    pub(super) proxies: Matcher,
    pub(super) proxies_loopback: bool,
    pub(super) tls: Tls,
    pub(super) timeout: Duration,
}

impl Dialer {
    /// What a request must carry if an HTTP proxy forwards it, and so has no tunnel to guard.
    pub(super) fn forwarding_credentials(&self, to: &Uri) -> Option<HeaderValue> {
        self.proxy(to).filter(|_| !is_secure(to))?.basic_auth().cloned()
    }

    fn proxy(&self, to: &Uri) -> Option<Intercept> {
        let is_loopback = |host: &str| {
            host == "localhost" || host.parse().is_ok_and(|address: IpAddr| address.is_loopback())
        };
        self.proxies.intercept(to).filter(|_| self.proxies_loopback || !is_loopback(host(to)))
    }

    async fn connect(&self, to: &Uri, http2: bool) -> Result<Link, Failure> {
        let link = match self.proxy(to) {
            None => tcp(to.clone()).await?,
            Some(proxy) => self.through(&proxy, to).await.map_err(|cause| {
                format!("through the proxy {}: {}", proxy.uri(), Cause::new(cause))
            })?,
        };
        self.secure(link, to, http2).await
    }

    async fn through(&self, proxy: &Intercept, to: &Uri) -> Result<Link, Failure> {
        let (at, scheme) = (proxy.uri().clone(), proxy.uri().scheme_str().unwrap_or_default());
        let address = match (at.host(), at.port()) {
            (Some(host), None) if scheme.starts_with("socks") => {
                format!("{scheme}://{host}:1080").parse()?
            }
            _ => at.clone(),
        };
        let link = self.secure(tcp(address).await?, &at, false).await?;
        let to = to.clone();
        Ok(match scheme {
            "socks4" | "socks4a" => {
                SocksV4::new(at.clone(), Opened(Some(link)))
                    .local_dns(scheme == "socks4")
                    .call(to)
                    .await?
            }
            "socks5" | "socks5h" => {
                let mut socks = SocksV5::new(at, Opened(Some(link)));
                if let Some((user, password)) = proxy.raw_auth() {
                    socks = socks.with_auth(user.into(), password.into());
                }
                socks.call(to).await?
            }
            _ if is_secure(&to) => {
                let tunnel = Tunnel::new(at, Opened(Some(link)));
                proxy
                    .basic_auth()
                    .cloned()
                    .into_iter()
                    .fold(tunnel, Tunnel::with_auth)
                    .call(to)
                    .await?
            }
            _ => Link { forwards: true, ..link },
        })
    }

    /// Adds TLS if `to` asks for it.
    async fn secure(&self, link: Link, to: &Uri, http2: bool) -> Result<Link, Failure> {
        if !is_secure(to) {
            return Ok(link);
        }
        let name = ServerName::try_from(host(to).to_owned())?;
        let connector = TlsConnector::from(self.tls.config(http2)?);
        let stream = connector.connect(name, link.io.into_inner()).await?;
        let http2 = stream.get_ref().1.alpn_protocol() == Some(b"h2");
        Ok(Link { http2, ..Link::new(stream) })
    }
}

async fn tcp(to: Uri) -> Result<Link, Failure> {
    let mut connector = HttpConnector::new();
    connector.enforce_http(false);
    connector.set_nodelay(true);
    connector.set_keepalive(Some(Duration::from_secs(15)));
    connector.set_keepalive_interval(Some(Duration::from_secs(15)));
    connector.set_keepalive_retries(Some(3));
    let stream = connector.call(to).await?.into_inner();
    // Otherwise the kernel takes megabytes at once, and a slow upload looks like a finished one.
    // Bytes in flight are not limited, so it costs no speed. It is only a hint, and may fail.
    #[cfg(any(target_os = "android", target_os = "linux"))]
    let _ = socket2::SockRef::from(&stream).set_tcp_notsent_lowat(128 << 10);
    Ok(Link::new(stream))
}

fn is_secure(uri: &Uri) -> bool {
    uri.scheme() == Some(&Scheme::HTTPS)
}

fn host(uri: &Uri) -> &str {
    uri.host().unwrap_or_default().trim_matches(['[', ']'])
}

/// The dialer, as hyper's pool calls it.
#[derive(Clone)]
pub(super) struct Connector {
    pub(super) dialer: Arc<Dialer>,
    pub(super) http2: bool,
}

impl Service<Uri> for Connector {
    type Response = Link;
    type Error = Failure;
    type Future = BoxFuture<'static, Result<Link, Failure>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Failure>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, to: Uri) -> Self::Future {
        let Self { dialer, http2 } = self.clone();
        Box::pin(
            async move { tokio::time::timeout(dialer.timeout, dialer.connect(&to, http2)).await? },
        )
    }
}

/// Hands a proxy's handshake the connection that is already open.
struct Opened(Option<Link>);

impl Service<Uri> for Opened {
    type Response = Link;
    type Error = io::Error;
    type Future = future::Ready<io::Result<Link>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<io::Result<()>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, _: Uri) -> Self::Future {
        future::ready(self.0.take().ok_or(io::ErrorKind::NotConnected.into()))
    }
}

pub(super) struct Link {
    io: TokioIo<Box<dyn Io>>,
    /// Whether it leads to a proxy that is sent whole URLs.
    forwards: bool,
    http2: bool,
}

trait Io: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Io for T {}

impl Link {
    fn new(io: impl Io + 'static) -> Self {
        Self { io: TokioIo::new(Box::new(io)), forwards: false, http2: false }
    }
}

impl Connection for Link {
    fn connected(&self) -> Connected {
        let connected = Connected::new().proxy(self.forwards);
        if self.http2 { connected.negotiated_h2() } else { connected }
    }
}

impl Read for Link {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: ReadBufCursor<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_read(context, buffer)
    }
}

impl Write for Link {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.io).poll_write(context, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        slices: &[io::IoSlice<'_>],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.io).poll_write_vectored(context, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.io.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.io).poll_shutdown(context)
    }
}
