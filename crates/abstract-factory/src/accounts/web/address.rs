//! Who a request's client is, behind any reverse proxies.

use std::{
    net::{IpAddr, SocketAddr},
    str::FromStr,
    sync::Once,
};

use axum::{extract::ConnectInfo, http::request::Parts};
use ipnet::IpNet;

use crate::accounts::Error;

/// One IP address, or a network such as `10.0.0.0/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AddressRange(IpNet);

impl From<IpAddr> for AddressRange {
    fn from(address: IpAddr) -> Self {
        Self(address.to_canonical().into())
    }
}

impl FromStr for AddressRange {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let problem = "must be an IP address, or a network such as 10.0.0.0/8";
        let range = text.parse::<IpAddr>().map(Self::from).or_else(|_| text.parse().map(Self));
        range.map_err(|_| Error::invalid("proxy's address", problem))
    }
}

#[derive(Default)]
pub(super) struct Clients {
    pub(super) proxies: Vec<AddressRange>,
}

impl Clients {
    /// Each proxy adds its own client to the end of the header, so it is read from the end, and
    /// only for as long as its writers are trusted.
    pub(super) fn address(&self, request: &Parts) -> Option<IpAddr> {
        static NO_PEER: Once = Once::new();
        static UNTRUSTED: Once = Once::new();
        let Some(ConnectInfo::<SocketAddr>(peer)) = request.extensions.get() else {
            NO_PEER.call_once(|| {
                tracing::warn!("limits by address need into_make_service_with_connect_info");
            });
            return None;
        };
        let lines = request.headers.get_all("x-forwarded-for").into_iter();
        let hops = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b','));
        let mut client = peer.ip().to_canonical();
        for (hop, index) in hops.rev().zip(0..) {
            if !self.proxies.iter().any(|range| range.0.contains(&client)) {
                if index == 0 {
                    UNTRUSTED.call_once(|| {
                        tracing::warn!(%client, "X-Forwarded-For is ignored: this is no trusted proxy");
                    });
                }
                break;
            }
            let Some(earlier) = read(hop) else { break };
            client = earlier.to_canonical();
        }
        Some(client)
    }
}

/// Some proxies add the port.
fn read(hop: &[u8]) -> Option<IpAddr> {
    let text = str::from_utf8(hop).ok()?.trim();
    text.parse().ok().or_else(|| Some(text.parse::<SocketAddr>().ok()?.ip()))
}
