//! From what a builder has collected to a request.

use std::sync::Arc;

use http::{
    Extensions, HeaderMap, HeaderName, HeaderValue, Method, Request, Uri,
    header::{ACCEPT, AUTHORIZATION, CONTENT_TYPE},
};
use serde::Serialize;
use url::Url;

use super::{
    argument::Content,
    escape::Pairs,
    header,
    multipart::{self, Part},
    spread,
    target::Target,
};
use crate::{
    converter::{self, AnyFactory, Factory, MediaType, RequestConverter},
    rest::{
        Body, Endpoint, Error,
        call::Exchange,
        client::{engine::Engine, formats},
        reply::raw,
    },
};

pub(super) struct Draft {
    pub(super) engine: Arc<Engine>,
    pub(super) method: Method,
    pub(super) target: Target,
    pub(super) headers: HeaderMap,
    pub(super) defaults: HeaderMap,
    pub(super) tags: Extensions,
    pub(super) form: Option<Pairs>,
    pub(super) parts: Option<Vec<Part>>,
    pub(super) sends: Option<Arc<MediaType>>,
    pub(super) expects: Option<Arc<MediaType>>,
}

impl Draft {
    pub(super) fn new(engine: Arc<Engine>, method: Method, target: Target) -> Self {
        Self {
            engine,
            method,
            target,
            headers: HeaderMap::new(),
            defaults: HeaderMap::new(),
            tags: Extensions::new(),
            form: None,
            parts: None,
            sends: None,
            expects: None,
        }
    }

    pub(super) fn finish(
        mut self: Box<Self>,
        content: Option<Content<impl Serialize>>,
        is_converted: bool,
    ) -> Result<Box<Exchange>, Error> {
        let uri = self.target.resolve(&self.engine.base)?;
        let body = match (content, self.form.take(), self.parts.take()) {
            (None, None, None) => None,
            (Some(Content::Raw(body)), None, None) => Some(self.raw(body)),
            (Some(Content::Bytes(bytes)), None, None) => {
                let label = self.label().unwrap_or(MediaType::OCTET_STREAM);
                Some(self.raw(Body::from(bytes).with_media_type(label)))
            }
            (Some(Content::Value(value)), None, None) => {
                if spread::is_none(&value) {
                    return Err(Error::Request("the body is None, and needs a value"));
                }
                let body = encode(&self.engine, &value, self.sends.as_deref(), self.label());
                let endpoint = || Endpoint::new(self.method.clone(), uri.clone());
                Some(body.map_err(|cause| Error::Encode { endpoint: endpoint(), cause })?)
            }
            (None, Some(form), None) => {
                let body = Body::from(form.finish().unwrap_or_default());
                Some(body.with_media_type(converter::Form.media_type()))
            }
            (None, None, Some(parts)) => Some(multipart::join(parts, &mut self.headers)?),
            _ => return Err(Error::Request("a request has one body: a value, a form or parts")),
        };
        self.exchange(uri, body, is_converted)
    }

    fn raw(&self, body: Body) -> Body {
        match self.sends.as_deref() {
            Some(media_type) => body.with_media_type(media_type.clone()),
            None => body,
        }
    }

    /// The `Content-Type` that the headers give a body with no type of its own.
    fn label(&self) -> Option<MediaType> {
        [&self.headers, &self.defaults, &self.engine.headers].into_iter().find_map(raw::media_type)
    }

    /// Adds the headers that the request does not set for itself, from the nearest source first.
    fn exchange(
        self: Box<Self>,
        uri: Uri,
        body: Option<Body>,
        is_converted: bool,
    ) -> Result<Box<Exchange>, Error> {
        let Self { engine, method, mut headers, defaults, tags, expects, .. } = *self;
        let body = match (body, method.as_str()) {
            (Some(_), "GET" | "HEAD") => return Err(Error::Request("GET and HEAD take no body")),
            (None, "POST" | "PUT" | "PATCH") => Some(Body::empty()),
            (body, _) => body,
        };
        if let Some(body) = &body {
            let label = body.media_type().map(header::content_type).transpose()?;
            or_insert(&mut headers, CONTENT_TYPE, label)?;
            header::set_length(&mut headers, body)?;
        }
        header::add_missing(&mut headers, &defaults)?;
        let credentials = engine.credentials.clone().filter(|_| is_home(&uri, &engine.base));
        or_insert(&mut headers, AUTHORIZATION, credentials)?;
        header::add_missing(&mut headers, &engine.headers)?;
        let accept = match &expects {
            Some(pinned) => format!("{}, {}", pinned.essence(), formats::ANYTHING).try_into().ok(),
            None => engine.accept.clone().filter(|_| is_converted),
        };
        or_insert(&mut headers, ACCEPT, accept)?;

        let mut request = Request::new(body.unwrap_or_default());
        (*request.method_mut(), *request.uri_mut()) = (method, uri);
        (*request.headers_mut(), *request.extensions_mut()) = (headers, tags);
        Ok(Box::new(Exchange { engine, request, pinned: expects }))
    }
}

/// Converts `value` as `declared`, else as `labelled`, else by the first factory.
pub(super) fn encode<T: Serialize + ?Sized>(
    engine: &Engine,
    value: &T,
    declared: Option<&MediaType>,
    labelled: Option<MediaType>,
) -> Result<Body, converter::Error> {
    // A vendor's own type may hold any format. One that a built-in family writes holds only that.
    let is_open = |label: &MediaType| {
        AnyFactory::for_media_type(label).is_none() && !label.essence().starts_with("multipart/")
    };
    let chosen = engine.formats.request_converter(declared.or(labelled.as_ref()));
    let (converter, media_type) = match (chosen, declared, labelled) {
        (Err(_), None, Some(label)) if is_open(&label) => {
            (engine.formats.request_converter(None)?.0, label)
        }
        (chosen, ..) => chosen?,
    };
    Ok(Body::from(converter.encode(value)?).with_media_type(media_type))
}

fn or_insert(
    headers: &mut HeaderMap,
    name: HeaderName,
    value: Option<HeaderValue>,
) -> Result<(), Error> {
    if let Some(value) = value.filter(|_| !headers.contains_key(&name)) {
        headers.try_insert(name, value).map_err(header::too_many)?;
    }
    Ok(())
}

/// Both have been through the URL parser, so each origin has one spelling.
fn is_home(uri: &Uri, base: &Url) -> bool {
    uri.scheme_str() == Some(base.scheme())
        && uri.authority().is_some_and(|authority| authority.as_str() == base.authority())
}
