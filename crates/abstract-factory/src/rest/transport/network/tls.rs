//! Whom the default transport trusts, and who it says it is.

use std::sync::{Arc, OnceLock};

use rustls::{
    ClientConfig, RootCertStore,
    crypto::CryptoProvider,
    pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject},
    sign::{CertifiedKey, SingleCertAndKey},
};
use rustls_platform_verifier::Verifier;

use crate::rest::Error;

pub(super) struct Tls {
    roots: Vec<CertificateDer<'static>>,
    identity: Option<Arc<SingleCertAndKey>>,
    /// Made on first use: the system's roots are slow to load, and a bare container has none.
    config: OnceLock<ClientConfig>,
}

impl Tls {
    pub(super) fn new(
        roots: &[Vec<u8>],
        identity: Option<&(Vec<u8>, Vec<u8>)>,
    ) -> Result<Self, Error> {
        let mut trusted = Vec::new();
        for pem in roots {
            trusted.extend(certificates("root_certificate", pem)?);
        }
        for root in &trusted {
            let added = RootCertStore::empty().add(root.clone());
            added.map_err(|reason| Error::setting("root_certificate", reason))?;
        }
        let identity = identity.map(|(chain, key)| certified(chain, key)).transpose()?;
        Ok(Self { roots: trusted, identity, config: OnceLock::new() })
    }

    pub(super) fn config(&self, http2: bool) -> Result<Arc<ClientConfig>, rustls::Error> {
        let mut config = match self.config.get() {
            Some(config) => config.clone(),
            None => self.load().map(|config| self.config.get_or_init(|| config).clone())?,
        };
        if http2 {
            config.alpn_protocols = vec![b"h2".into(), b"http/1.1".into()];
        }
        Ok(Arc::new(config))
    }

    fn load(&self) -> Result<ClientConfig, rustls::Error> {
        // rustls calls every verifier but its own dangerous, and this one is the system's.
        let builder = ClientConfig::builder_with_provider(provider())
            .with_safe_default_protocol_versions()?
            .dangerous()
            .with_custom_certificate_verifier(self.verifier()?);
        Ok(match &self.identity {
            Some(identity) => builder.with_client_cert_resolver(identity.clone()),
            None => builder.with_no_client_auth(),
        })
    }

    fn verifier(&self) -> Result<Arc<Verifier>, rustls::Error> {
        static SYSTEM: OnceLock<Arc<Verifier>> = OnceLock::new();
        if !self.roots.is_empty() {
            #[cfg(not(target_os = "android"))]
            return Verifier::new_with_extra_roots(self.roots.clone(), provider()).map(Arc::new);
            #[cfg(target_os = "android")]
            return Err(rustls::Error::General("Android takes no extra root certificates".into()));
        }
        match SYSTEM.get() {
            Some(verifier) => Ok(verifier.clone()),
            None => Verifier::new(provider()).map(|new| SYSTEM.get_or_init(|| new.into()).clone()),
        }
    }
}

// ring builds with a C compiler alone. Its price is no post-quantum key exchange.
#[allow(deprecated, reason = "newer releases of rustls warn of that price")]
fn provider() -> Arc<CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

fn certified(chain: &[u8], key: &[u8]) -> Result<Arc<SingleCertAndKey>, Error> {
    const SETTING: &str = "client_certificate";
    let key = PrivateKeyDer::from_pem_slice(key)
        .map_err(|_| Error::setting(SETTING, "the key must be PEM, and not encrypted"))?;
    let certified = CertifiedKey::from_der(certificates(SETTING, chain)?, key, &provider());
    Ok(Arc::new(certified.map_err(|reason| Error::setting(SETTING, reason))?.into()))
}

fn certificates(setting: &'static str, pem: &[u8]) -> Result<Vec<CertificateDer<'static>>, Error> {
    let found = CertificateDer::pem_slice_iter(pem).collect::<Result<Vec<_>, _>>();
    found.ok().filter(|found| !found.is_empty()).ok_or_else(|| {
        Error::setting(setting, "pass the contents of a PEM file, with its BEGIN CERTIFICATE line")
    })
}
