pub(super) mod argument;
mod draft;
mod escape;
pub(super) mod header;
pub(super) mod multipart;
mod names;
mod octets;
mod spread;
pub(super) mod target;

use std::{fmt, sync::Arc};

use erased_serde::Serialize as Value;
use http::{HeaderMap, Method};
use serde::Serialize;

use self::{
    argument::{Argument, Content, Payload, Text},
    draft::Draft,
    escape::{Escape, Place},
    multipart::{Part, Parts},
    names::Names,
    target::Target,
};
use super::{body::Body, call::Call, client::engine::Engine, error::Error, reply::FromReply};
use crate::converter::MediaType;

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

impl RequestBuilder {
    pub(super) fn new(engine: Arc<Engine>, method: Method, target: Target) -> Self {
        Self(Ok(Box::new(Draft::new(engine, method, target))))
    }

    /// Fills every `{name}` in the template's path.
    pub fn path(self, name: &'static str, value: impl Argument) -> Self {
        let Text { value, encoded, joined } = value.text();
        let escape = Escape { place: Place::Path, encoded };
        self.edit(&mut |Draft { engine, target, .. }| {
            let mut escaped = String::new();
            if joined {
                let mut elements = Vec::new();
                Names::One(name).texts(value, engine, &mut |_, text, _| {
                    let mut element = String::new();
                    escape.push(&mut element, text);
                    elements.push(if encoded { element } else { element.replace(',', "%2C") });
                    Ok(())
                })?;
                if elements.is_empty() {
                    return Err(Error::argument(
                        name,
                        "the list is empty, and the path needs a value",
                    ));
                }
                escaped = elements.join(",");
            } else {
                escape.push(&mut escaped, &spread::text(name, value, &engine.strings)?);
            }
            target.fill(name, escaped)
        })
    }

    /// Adds `name=value` to the query.
    pub fn query(self, name: &str, value: impl Argument) -> Self {
        self.pairs(Place::Query, Names::One(name), value.text())
    }

    /// Adds a bare name, with no `=`, to the query.
    pub fn query_name(self, name: impl Argument) -> Self {
        let Text { value, encoded, joined } = name.text();
        let escape = Escape { place: Place::Query, encoded };
        self.edit(&mut |Draft { engine, target, .. }| {
            Names::One("a query name").texts(value, engine, &mut |_, name, is_first| {
                match joined && !is_first {
                    true => target.query.extend(escape, name),
                    false => target.query.push(escape, name, None),
                }
                Ok(())
            })
        })
    }

    /// Adds each entry of a map, a struct or a list of pairs to the query.
    pub fn query_map(self, map: impl Argument) -> Self {
        self.pairs(Place::Query, Names::Keys, map.text())
    }

    /// Adds a header. Equal names add up, except that the last `Content-Type` wins.
    pub fn header(self, name: &str, value: impl Argument) -> Self {
        let Text { value, joined, .. } = value.text();
        self.edit(&mut |Draft { engine, headers, .. }| {
            let mut lines = Vec::<String>::new();
            Names::One(name).texts(value, engine, &mut |_, text, _| {
                match lines.last_mut().filter(|_| joined) {
                    Some(line) => line.extend([",", text]),
                    None => lines.push(text.to_owned()),
                }
                Ok(())
            })?;
            lines.iter().try_for_each(|line| header::add_text(headers, header::name(name)?, line))
        })
    }

    /// Adds a header that is sent unless the request has another of that name. It comes before
    /// the client's [default](super::ClientBuilder::default_header) of that name.
    pub fn default_header(self, name: &str, value: impl AsRef<str>) -> Self {
        self.edit(&mut |draft| {
            header::add_text(&mut draft.defaults, header::name(name)?, value.as_ref())
        })
    }

    /// Adds each entry of a map, a struct or a list of pairs as a header.
    pub fn header_map(self, map: impl Serialize) -> Self {
        self.edit(&mut |Draft { engine, headers, .. }| {
            Names::Keys.texts(&map, engine, &mut |name, text, _| {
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
    /// text, a [`Body`] or bytes as they are, and anything else through a converter.
    pub fn part(self, name: &str, value: impl Payload) -> Self {
        match value.content() {
            Content::Value(value) => self.value_parts(Names::One(name), &value),
            Content::Bytes(bytes) => self.parts(bytes_part(name, bytes)),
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
            .and_then(|draft| draft.finish(None::<Content<()>>, T::IS_CONVERTED))
            .map_or_else(Call::failed, Call::http)
    }

    /// Ends the chain with a body. Its converter is the one for [`sends`](Self::sends), else the
    /// one for the `Content-Type` header, else the first. A [`Body`] or bytes go as they are.
    pub fn call_with<T: FromReply>(self, body: impl Payload) -> Call<T> {
        let exchange = self.0.and_then(|draft| draft.finish(Some(body.content()), T::IS_CONVERTED));
        exchange.map_or_else(Call::failed, Call::http)
    }

    fn pairs(self, place: Place, names: Names<'_>, text: Text<'_>) -> Self {
        let escape = Escape { place, encoded: text.encoded };
        self.edit(&mut |Draft { engine, target, form, .. }| {
            let pairs = match place {
                Place::Form => form.get_or_insert_default(),
                _ => &mut target.query,
            };
            names.texts(text.value, engine, &mut |name, value, is_first| {
                match text.joined && !is_first {
                    true => pairs.extend(escape, value),
                    false => pairs.push(escape, name, Some(value)),
                }
                Ok(())
            })
        })
    }

    fn value_parts(self, names: Names<'_>, value: &dyn Value) -> Self {
        self.edit(&mut |Draft { engine, parts, sends, .. }| {
            let parts = parts.get_or_insert_default();
            let part = |name: &str, value: &dyn Value| {
                if let Some(bytes) = octets::of(value) {
                    return Ok(bytes_part(name, bytes));
                }
                match serde_plain::to_string(&value) {
                    Ok(text) => Ok(Part::named(name, text.into()).header("content-type", TEXT)),
                    Err(_) => draft::encode(engine, value, sends.as_deref(), None)
                        .map(|body| Part::named(name, body))
                        .map_err(|reason| Error::argument(name, reason)),
                }
            };
            names.entries(value, engine, &mut |name, entry| {
                let mut add = |value: &dyn Value| part(name, value).map(|part| parts.push(part));
                match entry {
                    spread::Entry::Declared(list) if octets::of(list).is_none() => {
                        spread::each(list, &mut add)
                    }
                    spread::Entry::Declared(one) | spread::Entry::Data(one) => add(one),
                }
            })
        })
    }

    fn edit(self, edit: &mut dyn FnMut(&mut Draft) -> Result<(), Error>) -> Self {
        Self(self.0.and_then(|mut draft| edit(&mut draft).map(|()| draft)))
    }
}

fn bytes_part(name: &str, bytes: Vec<u8>) -> Part {
    Part::named(name, Body::from(bytes).with_media_type(MediaType::OCTET_STREAM))
}

fn parse(name: &str, text: &str, slot: &mut Option<Arc<MediaType>>) -> Result<(), Error> {
    *slot = Some(Arc::new(text.parse().map_err(|reason| Error::argument(name, reason))?));
    Ok(())
}

impl fmt::Debug for RequestBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("RequestBuilder").field(&self.0.as_ref().map(|draft| &draft.method)).finish()
    }
}
