pub(super) mod argument;
pub(super) mod escape;
pub(super) mod header;
pub(super) mod multipart;
pub(super) mod spread;
pub(super) mod target;

use std::{fmt, sync::Arc};

use erased_serde::Serialize as Value;
use http::{Extensions, HeaderMap, Method, Request, header::CONTENT_TYPE};
use serde::Serialize;

use self::{
    argument::{Argument, Content, Payload, Text},
    escape::{Escape, Pairs, Place},
    multipart::{Part, Parts},
    target::Target,
};
use super::{
    body::Body,
    call::{Call, Exchange},
    client::engine::Engine,
    endpoint::Endpoint,
    error::Error,
    reply::{FromReply, raw},
};
use crate::converter::{self, Factory, MediaType, RequestConverter};

const TEXT: &str = "text/plain; charset=UTF-8";

/// Builds one [`Call`]. [`service`](super::service) writes these chains, and so can you.
///
/// No setter fails: the first fault is kept, and the call reports it without sending. For a query
/// pair, a header, a field or a part, `None` adds nothing and a list repeats the name.
///
/// ```
/// use abstract_factory::rest::{Call, Client, http::Method};
///
/// let client = Client::builder().base_url("https://shop.test/v2/").build()?;
/// let call: Call<()> =
///     client.request(Method::DELETE, "items/{id}").path("id", "a/b").query("tag", ["x", "y"]).call();
/// assert_eq!(call.request()?.uri(), "https://shop.test/v2/items/a%2Fb?tag=x&tag=y");
/// # Ok::<(), abstract_factory::rest::Error>(())
/// ```
#[must_use = "a builder does nothing until `call` or `call_with`"]
pub struct RequestBuilder(Result<Box<Draft>, Error>);

struct Draft {
    engine: Arc<Engine>,
    method: Method,
    target: Target,
    headers: HeaderMap,
    tags: Extensions,
    form: Option<Pairs>,
    parts: Option<Vec<Part>>,
    sends: Option<Arc<MediaType>>,
    expects: Option<Arc<MediaType>>,
}

impl RequestBuilder {
    pub(super) fn new(engine: Arc<Engine>, method: Method, target: Target) -> Self {
        Self(Ok(Box::new(Draft {
            engine,
            method,
            target,
            headers: HeaderMap::new(),
            tags: Extensions::new(),
            form: None,
            parts: None,
            sends: None,
            expects: None,
        })))
    }

    /// Fills every `{name}` in the template's path.
    pub fn path(self, name: &'static str, value: impl Argument) -> Self {
        let Text { value, encoded } = value.text();
        self.edit(&mut |draft| {
            let text = spread::text(name, value, &draft.engine.strings)?;
            draft.target.fill(name, text, Escape { place: Place::Path, encoded })
        })
    }

    /// Adds `name=value` to the query.
    pub fn query(self, name: &str, value: impl Argument) -> Self {
        self.pairs(Place::Query, Names::One(name), value.text())
    }

    /// Adds a bare name, with no `=`, to the query.
    pub fn query_name(self, name: impl Argument) -> Self {
        let Text { value, encoded } = name.text();
        self.edit(&mut |Draft { engine, target, .. }| {
            Names::One("a query name").texts(value, engine, &mut |_, name| {
                target.query.push(Escape { place: Place::Query, encoded }, name, None);
                Ok(())
            })
        })
    }

    /// Adds each entry of a map, a struct or a list of pairs to the query.
    pub fn query_map(self, map: impl Argument) -> Self {
        self.pairs(Place::Query, Names::Keys, map.text())
    }

    /// Adds a header. Equal names add up, except that the last `Content-Type` wins.
    pub fn header(self, name: &str, value: impl Serialize) -> Self {
        self.edit(&mut |Draft { engine, headers, .. }| {
            Names::One(name).texts(&value, engine, &mut |name, text| {
                header::add_text(headers, header::name(name)?, text)
            })
        })
    }

    /// Adds each entry of a map, a struct or a list of pairs as a header.
    pub fn header_map(self, map: impl Serialize) -> Self {
        self.edit(&mut |Draft { engine, headers, .. }| {
            Names::Keys.texts(&map, engine, &mut |name, text| {
                header::add_text(headers, header::not_host(header::name(name)?)?, text)
            })
        })
    }

    /// Adds ready-made headers, whose values need not be ASCII.
    pub fn headers(self, headers: &HeaderMap) -> Self {
        self.edit(&mut |draft| {
            headers.iter().try_for_each(|(name, value)| {
                header::add(&mut draft.headers, header::not_host(name.clone())?, value.clone())
            })
        })
    }

    /// Makes the body a form, and adds `name=value` to it.
    pub fn field(self, name: &str, value: impl Argument) -> Self {
        self.pairs(Place::Form, Names::One(name), value.text())
    }

    /// Makes the body a form, and adds each entry of a map, a struct or a list of pairs to it.
    pub fn field_map(self, map: impl Argument) -> Self {
        self.pairs(Place::Form, Names::Keys, map.text())
    }

    /// Makes the body multipart, and adds a part. A string, a number or a boolean is sent as plain
    /// text, a [`Body`] as it is, and anything else through a converter.
    pub fn part(self, name: &str, value: impl Payload) -> Self {
        match value.content() {
            Content::Value(value) => self.value_parts(Names::One(name), &value),
            Content::Raw(body) => self.parts(Part::named(name, body)),
        }
    }

    /// Makes the body multipart, and adds each entry of a map, a struct or a list of pairs as
    /// [`part`](Self::part) would.
    pub fn part_map(self, map: impl Serialize) -> Self {
        self.value_parts(Names::Keys, &map)
    }

    /// Makes the body multipart, and adds ready-made parts.
    pub fn parts(mut self, parts: impl Parts) -> Self {
        if let Ok(draft) = &mut self.0 {
            draft.parts.get_or_insert_default().extend(parts.into_parts());
        }
        self
    }

    /// Attaches a value that interceptors find in the request's extensions. It is never sent.
    pub fn tag(mut self, tag: impl Clone + Send + Sync + 'static) -> Self {
        if let Ok(draft) = &mut self.0 {
            draft.tags.insert(tag);
        }
        self
    }

    /// Declares the media type of the body, or of the parts added after this, and so picks its
    /// converter.
    pub fn sends(self, media_type: impl AsRef<str>) -> Self {
        self.edit(&mut |draft| parse("sends", media_type.as_ref(), &mut draft.sends))
    }

    /// Pins the media type that the reply is read as, whatever its `Content-Type` says.
    pub fn expects(self, media_type: impl AsRef<str>) -> Self {
        self.edit(&mut |draft| parse("expects", media_type.as_ref(), &mut draft.expects))
    }

    /// Ends the chain. The body is the form or the parts, if any were added.
    pub fn call<T: FromReply>(self) -> Call<T> {
        self.0
            .and_then(|draft| draft.finish(None::<Content<()>>))
            .map_or_else(Call::failed, Call::http)
    }

    /// Ends the chain with a body. Its converter is the one for [`sends`](Self::sends), else one
    /// that takes the `Content-Type` header, else the first.
    pub fn call_with<T: FromReply>(self, body: impl Payload) -> Call<T> {
        let exchange = self.0.and_then(|draft| draft.finish(Some(body.content())));
        exchange.map_or_else(Call::failed, Call::http)
    }

    fn pairs(self, place: Place, names: Names<'_>, Text { value, encoded }: Text<'_>) -> Self {
        self.edit(&mut |Draft { engine, target, form, .. }| {
            let pairs = match place {
                Place::Form => form.get_or_insert_default(),
                _ => &mut target.query,
            };
            names.texts(value, engine, &mut |name, text| {
                pairs.push(Escape { place, encoded }, name, Some(text));
                Ok(())
            })
        })
    }

    fn value_parts(self, names: Names<'_>, value: &dyn Value) -> Self {
        self.edit(&mut |Draft { engine, parts, sends, .. }| {
            let parts = parts.get_or_insert_default();
            names.values(value, engine, &mut |name, value| {
                parts.push(match serde_plain::to_string(&value) {
                    Ok(text) => Part::named(name, text.into()).header("content-type", TEXT),
                    Err(_) => encode(engine, value, sends.as_deref(), None)
                        .map(|body| Part::named(name, body))
                        .map_err(|reason| Error::argument(name, reason))?,
                });
                Ok(())
            })
        })
    }

    fn edit(self, edit: &mut dyn FnMut(&mut Draft) -> Result<(), Error>) -> Self {
        Self(self.0.and_then(|mut draft| edit(&mut draft).map(|()| draft)))
    }
}

impl Draft {
    fn finish(
        self: Box<Self>,
        content: Option<Content<impl Serialize>>,
    ) -> Result<Box<Exchange>, Error> {
        let Self { engine, method, target, mut headers, tags, form, parts, sends, expects } = *self;
        let uri = target.resolve(&engine.base)?;
        let body = match (content, form, parts) {
            (None, None, None) => None,
            (Some(Content::Raw(body)), None, None) => Some(match sends {
                Some(media_type) => body.with_media_type(Arc::unwrap_or_clone(media_type)),
                None => body,
            }),
            (Some(Content::Value(value)), None, None) => {
                if spread::is_none(&value) {
                    return Err(Error::Request("the body is None, and needs a value"));
                }
                let body = encode(&engine, &value, sends.as_deref(), raw::media_type(&headers));
                let endpoint = || Endpoint::new(method.clone(), uri.clone());
                Some(body.map_err(|cause| Error::Encode { endpoint: endpoint(), cause })?)
            }
            (None, Some(form), None) => {
                let body = Body::from(form.finish().unwrap_or_default());
                Some(body.with_media_type(converter::Form.media_type()))
            }
            (None, None, Some(parts)) => Some(multipart::join(parts, &mut headers)?),
            _ => return Err(Error::Request("a request has one body: a value, a form or parts")),
        };
        let body = describe(body, &method, &mut headers, &engine.headers)?;
        let mut request = Request::new(body);
        (*request.method_mut(), *request.uri_mut()) = (method, uri);
        (*request.headers_mut(), *request.extensions_mut()) = (headers, tags);
        Ok(Box::new(Exchange { engine, request, pinned: expects }))
    }
}

/// Adds the headers that describe `body`, and the defaults that the request does not override.
fn describe(
    body: Option<Body>,
    method: &Method,
    headers: &mut HeaderMap,
    defaults: &HeaderMap,
) -> Result<Body, Error> {
    let body = match (body, method.as_str()) {
        (Some(_), "GET" | "HEAD") => return Err(Error::Request("GET and HEAD take no body")),
        (None, "POST" | "PUT" | "PATCH") => Some(Body::empty()),
        (body, _) => body,
    };
    if let Some(media_type) = body.as_ref().and_then(Body::media_type)
        && !headers.contains_key(CONTENT_TYPE)
    {
        headers
            .try_insert(CONTENT_TYPE, header::content_type(media_type)?)
            .map_err(header::too_many)?;
    }
    if let Some(body) = &body {
        header::set_length(headers, body)?;
    }
    for name in defaults.keys() {
        if !headers.contains_key(name) {
            for value in defaults.get_all(name) {
                headers.try_append(name, value.clone()).map_err(header::too_many)?;
            }
        }
    }
    Ok(body.unwrap_or_default())
}

/// Converts `value` as `declared`, else as `labelled` if a factory takes that, else by the first.
fn encode<T: Serialize + ?Sized>(
    engine: &Engine,
    value: &T,
    declared: Option<&MediaType>,
    labelled: Option<MediaType>,
) -> Result<Body, converter::Error> {
    let chosen = engine.formats.request_converter(declared.or(labelled.as_ref()));
    let (converter, media_type) = chosen.or_else(|_| engine.formats.request_converter(declared))?;
    Ok(Body::from(converter.encode(value)?).with_media_type(media_type))
}

fn parse(name: &str, text: &str, slot: &mut Option<Arc<MediaType>>) -> Result<(), Error> {
    *slot = Some(Arc::new(text.parse().map_err(|reason| Error::argument(name, reason))?));
    Ok(())
}

/// Where an argument's names come from.
#[derive(Clone, Copy)]
enum Names<'a> {
    One(&'a str),
    Keys,
}

impl Names<'_> {
    fn values(
        self,
        value: &dyn Value,
        engine: &Engine,
        visit: &mut dyn FnMut(&str, &dyn Value) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match self {
            Self::One(name) => spread::each(value, &mut |value| visit(name, value)),
            Self::Keys => spread::entries(value, &engine.strings, visit),
        }
    }

    fn texts(
        self,
        value: &dyn Value,
        engine: &Engine,
        visit: &mut dyn FnMut(&str, &str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.values(value, engine, &mut |name, value| {
            visit(name, &spread::stringify(name, value, &engine.strings)?)
        })
    }
}

impl fmt::Debug for RequestBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RequestBuilder").field(&self.0.as_ref().map(|draft| &draft.method)).finish()
    }
}
