//! Unpacks a compressed reply as it arrives.

use std::{io, mem};

use async_compression::tokio::bufread::GzipDecoder;
use futures_util::{TryStreamExt, stream};
use http::{
    HeaderMap, Response,
    header::{ACCEPT_ENCODING, CONTENT_ENCODING, CONTENT_LENGTH, RANGE},
};
use tokio::io::AsyncBufReadExt;
use tokio_util::io::{ReaderStream, StreamReader};

use crate::rest::{Body, Endpoint, Error, body::CHUNK};

/// More layers than this are left packed: each would multiply the work that one byte can cause.
const LAYERS: usize = 2;

/// A caller who chooses the encoding, or asks for part of the bytes, gets them as they were sent.
pub(super) fn is_ours_to_unpack(request: &HeaderMap) -> bool {
    !request.contains_key(ACCEPT_ENCODING) && !request.contains_key(RANGE)
}

/// Whether a reply's body is compressed, in any way.
pub(crate) fn is_packed(reply: &HeaderMap) -> bool {
    codings(reply).any(|coding| is_one_of(coding, &["gzip", "x-gzip", "deflate", "br", "zstd"]))
}

/// Unpacks `reply` if gzip is all that was applied to it.
pub(super) fn unpack(reply: &mut Response<Body>, endpoint: impl Fn() -> Endpoint) {
    let layers = codings(reply.headers()).count();
    let is_gzip = |coding| is_one_of(coding, &["gzip", "x-gzip"]);
    if (1..=LAYERS).contains(&layers) && codings(reply.headers()).all(is_gzip) {
        reply.headers_mut().remove(CONTENT_ENCODING);
        reply.headers_mut().remove(CONTENT_LENGTH);
        for _ in 0..layers {
            *reply.body_mut() = unpacked(mem::take(reply.body_mut()), endpoint());
        }
    }
}

fn codings(headers: &HeaderMap) -> impl Iterator<Item = &[u8]> {
    let lines = headers.get_all(CONTENT_ENCODING).into_iter();
    let all = lines.flat_map(|line| line.as_bytes().split(|&byte| byte == b','));
    all.map(<[u8]>::trim_ascii).filter(|coding| !is_one_of(coding, &["", "identity"]))
}

fn is_one_of(coding: &[u8], names: &[&str]) -> bool {
    names.iter().any(|name| coding.eq_ignore_ascii_case(name.as_bytes()))
}

fn unpacked(packed: Body, endpoint: Endpoint) -> Body {
    let chunks = stream::once(async {
        let mut packed = StreamReader::new(packed.map_err(io::Error::other));
        // Servers label an empty body too, though it is no gzip file.
        let is_empty = packed.fill_buf().await?.is_empty();
        let mut decoder = GzipDecoder::new(packed);
        decoder.multiple_members(true);
        let chunks = ReaderStream::with_capacity(decoder, CHUNK);
        io::Result::Ok(futures_util::StreamExt::take(chunks, if is_empty { 0 } else { usize::MAX }))
    });
    let explain = move |error: io::Error| {
        error.downcast().unwrap_or_else(|own| Error::cut_off(&endpoint, own))
    };
    Body::streaming(chunks.try_flatten().map_err(explain), None)
}
