//! TLS, HTTP/2 and proxies. `shop.test` is never looked up: each proxy leads to a local server.

use std::{convert::Infallible, env, io, net::SocketAddr, process::Command, sync::Arc};

use abstract_factory::rest::{
    Body, Client, ClientBuilder, Error,
    http::{Method, Request, Response},
};
use hyper::{body::Incoming, server::conn, service::service_fn};
use hyper_util::rt::{TokioExecutor, TokioIo};
use rcgen::{CertifiedKey, KeyPair};
use rustls::{RootCertStore, ServerConfig, pki_types::PrivateKeyDer, server::WebPkiClientVerifier};
use tokio::{
    io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader},
    net::{TcpListener, TcpStream},
};
use tokio_rustls::TlsAcceptor;

use crate::{get, server::Server};

type Identity = CertifiedKey<KeyPair>;

fn identity() -> Identity {
    rcgen::generate_simple_self_signed(["127.0.0.1".into(), "shop.test".into()]).unwrap()
}

async fn listen<F>(serve: impl Fn(TcpStream) -> F + Send + 'static) -> SocketAddr
where
    F: Future<Output = io::Result<()>> + Send + 'static,
{
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async move {
        while let Ok((stream, _)) = listener.accept().await {
            tokio::spawn(serve(stream));
        }
    });
    address
}

/// Answers with the version and the target of each request.
#[allow(deprecated, reason = "ring is the provider that the client uses too")]
async fn tls_server(own: &Identity, only: Option<&Identity>) -> SocketAddr {
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder = ServerConfig::builder_with_provider(provider.clone());
    let builder = builder.with_safe_default_protocol_versions().unwrap();
    let builder = match only {
        None => builder.with_no_client_auth(),
        Some(client) => {
            let mut roots = RootCertStore::empty();
            roots.add(client.cert.der().clone()).unwrap();
            let verifier = WebPkiClientVerifier::builder_with_provider(roots.into(), provider);
            builder.with_client_cert_verifier(verifier.build().unwrap())
        }
    };
    let key = PrivateKeyDer::try_from(own.signing_key.serialize_der()).unwrap();
    let mut config = builder.with_single_cert(vec![own.cert.der().clone()], key).unwrap();
    config.alpn_protocols = vec![b"h2".into()];
    let acceptor = TlsAcceptor::from(Arc::new(config));
    let echo = service_fn(async |request: Request<Incoming>| {
        Ok::<_, Infallible>(Response::new(format!("{:?} {}", request.version(), request.uri())))
    });
    listen(move |stream| {
        let accepting = acceptor.accept(stream);
        async move {
            let stream = TokioIo::new(accepting.await?);
            let served = if stream.inner().get_ref().1.alpn_protocol().is_some() {
                conn::http2::Builder::new(TokioExecutor::new()).serve_connection(stream, echo).await
            } else {
                conn::http1::Builder::new().serve_connection(stream, echo).await
            };
            served.map_err(io::Error::other)
        }
    })
    .await
}

/// A SOCKS5 proxy that lets `bo` with the password `p@ss` through to `target`.
async fn socks_proxy(target: SocketAddr) -> SocketAddr {
    listen(move |mut stream| async move {
        let steps: [(&[u8], &[u8]); 3] = [
            (b"\x05\x01\x02", b"\x05\x02"),
            (b"\x01\x02bo\x04p@ss", b"\x01\0"),
            (b"\x05\x01\0\x03\x09shop.test\0\x50", b"\x05\0\0\x01\0\0\0\0\0\0"),
        ];
        for (expected, answer) in steps {
            let mut asked = vec![0; expected.len()];
            stream.read_exact(&mut asked).await?;
            assert_eq!(asked, expected);
            stream.write_all(answer).await?;
        }
        let mut target = TcpStream::connect(target).await?;
        tokio::io::copy_bidirectional(&mut stream, &mut target).await.map(drop)
    })
    .await
}

fn address(server: &Server) -> SocketAddr {
    server.base.split('/').nth(2).unwrap().parse().unwrap()
}

async fn echoed(builder: ClientBuilder) -> Result<String, Error> {
    get(&builder.build()?).await
}

#[tokio::test]
async fn a_private_root_is_trusted_on_request_and_http2_is_spoken() {
    let own = identity();
    let base = format!("https://{}/", tls_server(&own, None).await);
    let builder = Client::builder().base_url(&base);
    assert!(matches!(echoed(builder.clone()).await, Err(Error::Connect { .. })));

    let trusting = builder.root_certificate(own.cert.pem());
    assert_eq!(echoed(trusting.clone()).await.unwrap(), format!("HTTP/2.0 {base}item"));
    let upload = trusting.clone().build().unwrap().request(Method::PUT, "file");
    upload.call_with::<()>(Body::from_reader(&b"streamed"[..])).await.unwrap();
    assert_eq!(
        echoed(trusting.default_header("Host", "other.test")).await.unwrap(),
        "HTTP/1.1 /item"
    );
}

#[tokio::test]
async fn a_client_certificate_is_shown_to_a_server_that_asks() {
    let (own, client) = (identity(), identity());
    let base = format!("https://{}/", tls_server(&own, Some(&client)).await);
    let builder = Client::builder().base_url(base).root_certificate(own.cert.pem());
    assert!(echoed(builder.clone()).await.is_err());
    let mismatched =
        builder.clone().client_certificate(client.cert.pem(), own.signing_key.serialize_pem());
    assert!(matches!(mismatched.build(), Err(Error::Setting { name: "client_certificate", .. })));
    let both = client.cert.pem() + &client.signing_key.serialize_pem();
    echoed(builder.client_certificate(&both, &both)).await.unwrap();
}

#[tokio::test]
async fn a_proxy_forwards_plain_requests_over_tcp_or_tls() {
    let (builder, plain) = (Client::builder().base_url("http://shop.test/"), Server::ok());
    echoed(builder.clone().proxy(format!("http://bo:p%40ss@{}", address(&plain)))).await.unwrap();
    assert_eq!(plain.last().line(), "GET http://shop.test/item");
    assert_eq!(plain.last().header("proxy-authorization"), ["Basic Ym86cEBzcw=="]);

    let own = identity();
    let secure = builder.proxy(format!("https://{}", tls_server(&own, None).await));
    let seen = echoed(secure.root_certificate(own.cert.pem())).await.unwrap();
    assert_eq!(seen, "HTTP/1.1 http://shop.test/item");
}

#[tokio::test]
async fn https_goes_through_a_proxys_tunnel() {
    let own = identity();
    let target = tls_server(&own, None).await;
    let proxy = listen(move |stream| async move {
        let (mut stream, mut head) = (BufReader::new(stream), String::new());
        while !head.ends_with("\r\n\r\n") && stream.read_line(&mut head).await? > 0 {}
        if !(head.starts_with("CONNECT shop.test:443 ") && head.contains("Basic Ym86cEBzcw==")) {
            return stream.write_all(b"HTTP/1.1 407 No\r\n\r\n").await;
        }
        stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n").await?;
        let mut target = TcpStream::connect(target).await?;
        tokio::io::copy_bidirectional(&mut stream, &mut target).await.map(drop)
    })
    .await;
    let builder = Client::builder().base_url("https://shop.test/").root_certificate(own.cert.pem());
    let seen = echoed(builder.clone().proxy(format!("http://bo:p%40ss@{proxy}"))).await.unwrap();
    assert_eq!(seen, "HTTP/2.0 https://shop.test/item");
    let error = echoed(builder.proxy(format!("http://bo:s3cret@{proxy}"))).await.unwrap_err();
    assert!(error.to_string().contains("through the proxy"), "{error}");
    assert!(!format!("{error:?}").contains("s3cret"), "{error:?}");
}

/// The environment belongs to the whole process, so the call is made in another.
#[tokio::test]
async fn all_proxy_may_name_a_socks_proxy() {
    const CHILD: &str = "PATTERNS_TEST_PROXIED";
    if env::var_os(CHILD).is_some() {
        echoed(Client::builder().base_url("http://shop.test/")).await.unwrap();
        return;
    }
    let target = Server::ok();
    let proxy = format!("socks5://bo:p%40ss@{}", socks_proxy(address(&target)).await);
    let mut child = Command::new(env::current_exe().unwrap());
    child
        .arg("all_proxy_may_name_a_socks_proxy")
        .env_clear()
        .env(CHILD, "1")
        .env("ALL_PROXY", proxy);
    let output = tokio::task::spawn_blocking(move || child.output()).await.unwrap().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert_eq!(target.last().line(), "GET /item");
}

#[tokio::test]
#[allow(deprecated, reason = "ring is the provider that the client uses too")]
async fn your_own_reqwest_client_can_be_the_transport() {
    let _ = rustls::crypto::ring::default_provider().install_default();
    let own = reqwest::Client::builder().redirect(reqwest::redirect::Policy::none()).no_gzip();
    let server = Server::ok();
    let client = server.builder().transport(own.no_proxy().build().unwrap()).build().unwrap();
    client
        .request(Method::PUT, "file")
        .call_with::<()>(Body::from_reader(&b"ab"[..]))
        .await
        .unwrap();
    assert_eq!((server.last().line(), server.last().text()), ("PUT /v2/file", "ab"));
}
