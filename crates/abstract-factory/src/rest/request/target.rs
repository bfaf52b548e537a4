//! From a base URL, a template and values to the URL of a request.
//!
//! The template alone settles the scheme, the host and where the path starts. No value can.

use std::{borrow::Cow, fmt, iter, mem};

use http::Uri;
use url::{Position, Url};

use super::escape::Pairs;
use crate::rest::{endpoint::redacted, error::Error};

/// Checks a client's base URL.
pub(crate) fn base(text: &str) -> Result<Url, Error> {
    let refuse = |reason: String| Error::BaseUrl { url: redacted(text), reason };
    let url = Url::parse(text).map_err(|reason| {
        refuse(format!("{reason}; write one such as https://example.com/api/"))
    })?;
    check(&url).map_err(|reason| refuse(reason.into()))?;
    if !url.path().ends_with('/') {
        return Err(refuse("its path must end in /".into()));
    }
    Ok(url)
}

fn check(url: &Url) -> Result<(), &'static str> {
    if !matches!(url.scheme(), "http" | "https") {
        Err("the scheme must be http or https")
    } else if !url.username().is_empty() || url.password().is_some() {
        Err("it holds a user or a password; send an Authorization header instead")
    } else {
        Ok(())
    }
}

pub(crate) struct Target {
    template: Cow<'static, str>,
    /// Whether `template` is a URL given per call, in which braces mean nothing.
    whole: bool,
    /// Whether resolving `template` would only append it.
    plain: bool,
    /// Each placeholder's name and its value, already escaped.
    values: Vec<(&'static str, String)>,
    pub(crate) query: Pairs,
}

impl Target {
    pub(crate) fn template(template: &'static str) -> Self {
        Self {
            template: template.into(),
            whole: false,
            plain: is_plain(template),
            values: Vec::new(),
            query: Pairs::default(),
        }
    }

    pub(crate) fn whole(url: &str) -> Self {
        Self { template: url.to_owned().into(), whole: true, ..Self::template("") }
    }

    pub(crate) fn fill(&mut self, name: &'static str, value: String) -> Result<(), Error> {
        let path = if self.plain { &self.template } else { split_path(&self.template).1 };
        let mut names = iter::successors(placeholder(path), |(_, _, after)| placeholder(after));
        if self.whole || !names.any(|(_, known, _)| known == name) {
            return Err(Error::argument(name, format_args!("the path has no {{{name}}}")));
        } else if self.values.iter().any(|(known, ..)| *known == name) {
            return Err(Error::argument(name, "it has a value already"));
        }
        self.values.push((name, value));
        Ok(())
    }

    pub(crate) fn resolve(&self, base: &Url) -> Result<Uri, Error> {
        let malformed = |reason: &dyn fmt::Display| Error::Url {
            base: redacted(base.as_str()),
            url: redacted(&self.template),
            reason: reason.to_string(),
        };
        let join = |relative: &str| {
            let url = base.join(relative).map_err(|reason| malformed(&reason))?;
            check(&url).map_err(|reason| malformed(&reason))?;
            Ok::<_, Error>(url[..Position::AfterQuery].to_owned())
        };
        let mut url = if self.whole {
            join(&self.template)?
        } else if self.plain {
            // Most templates need no URL parser, which is the slowest step here.
            let start = if self.template.starts_with('/') {
                Position::BeforePath
            } else {
                Position::AfterPath
            };
            let mut url = String::with_capacity(base.as_str().len() + self.template.len() + 64);
            url.push_str(&base[..start]);
            self.substitute(&self.template, &mut url)?;
            url
        } else {
            let template = self.template.trim_ascii().replace(['\t', '\n', '\r'], "");
            let (origin, path, rest) = split_path(&template);
            if origin.contains('{') {
                return Err(malformed(&"only a URL given per call can choose the host"));
            }
            // The dot keeps a colon or a slash at the start from being read as a scheme or a host.
            let mut relative = String::from(match path.as_bytes().first() {
                Some(b'/' | b'\\') if origin.is_empty() => "/.",
                Some(_) if origin.is_empty() => "./",
                _ => origin,
            });
            self.substitute(&path.replace('\\', "/"), &mut relative)?;
            join(&(relative + rest))?
        };
        if let Some(query) = self.query.as_str() {
            match (!self.plain).then(|| url.find('?')).flatten() {
                None => url.push('?'),
                Some(at) if at + 1 < url.len() => url.push('&'),
                Some(_) => {}
            }
            url.push_str(query);
        }
        Uri::try_from(url).map_err(|reason| malformed(&reason))
    }

    /// Appends `path` with its placeholders filled.
    fn substitute(&self, path: &str, out: &mut String) -> Result<(), Error> {
        let (mut rest, mut touched) = (path, None);
        loop {
            let next = placeholder(rest);
            let literal = next.map_or(rest, |(before, _, _)| before);
            // A segment that a value touched is checked once the literal text has ended it.
            let end = position(literal, b'/').or(next.is_none().then_some(literal.len()));
            if let Some(end) = end
                && let Some((name, start)) = touched.take()
            {
                out.push_str(&literal[..end]);
                refuse_dots(name, &out[start..])?;
                out.push_str(&literal[end..]);
            } else {
                out.push_str(literal);
            }
            let Some((_, name, after)) = next else { return Ok(()) };
            let value = self.values.iter().find(|(known, ..)| *known == name);
            let (_, value) =
                value.ok_or_else(|| Error::argument(name, "the path needs a value for it"))?;
            touched.get_or_insert((name, out.bytes().rposition(|byte| byte == b'/').unwrap_or(0)));
            out.push_str(value);
            rest = after;
        }
    }
}

/// Splits `path` around its first `{name}`.
fn placeholder(path: &str) -> Option<(&str, &str, &str)> {
    let open = position(path, b'{')?;
    let close = open + position(&path[open..], b'}')?;
    Some((&path[..open], &path[open + 1..close], &path[close + 1..]))
}

/// On text as short as a template, this is several times quicker than `str::find`.
fn position(text: &str, wanted: u8) -> Option<usize> {
    text.bytes().position(|byte| byte == wanted)
}

fn refuse_dots(name: &str, segments: &str) -> Result<(), Error> {
    const DOTS: [&str; 6] = [".", "..", "%2e", ".%2e", "%2e.", "%2e%2e"];
    let is_dots =
        |segment: &[u8]| DOTS.iter().any(|dots| segment.eq_ignore_ascii_case(dots.as_bytes()));
    match segments.as_bytes().split(|&byte| byte == b'/').find(|segment| is_dots(segment)) {
        Some(dots) => Err(Error::argument(
            name,
            format_args!(
                "it makes the segment \"{}\", which would change the path",
                dots.escape_ascii()
            ),
        )),
        None => Ok(()),
    }
}

/// Splits a template into its scheme and host, its path, and its query and fragment.
fn split_path(template: &str) -> (&str, &str, &str) {
    let (front, rest) = template.split_at(template.find(['?', '#']).unwrap_or(template.len()));
    let is_slash = |c| c == '/' || c == '\\';
    let host = front.split_once(is_slash).and_then(|(scheme, after)| {
        let leads = scheme.is_empty() || scheme.ends_with(':');
        (leads && after.starts_with(is_slash)).then(|| after.trim_start_matches(is_slash))
    });
    let path = host.map_or(front, |host| host.find(is_slash).map_or("", |at| &host[at..]));
    (&front[..front.len() - path.len()], path, rest)
}

fn is_plain(template: &str) -> bool {
    let (mut previous, mut open) = (b'/', false);
    let plain = template.bytes().all(|byte| {
        let plain = match byte {
            b'{' | b'}' => mem::replace(&mut open, byte == b'{') == (byte == b'}'),
            b'.' => previous != b'/',
            _ => byte.is_ascii_alphanumeric() || matches!(byte, b'/' | b'-' | b'_'),
        };
        previous = byte;
        plain
    });
    plain && !open && !template.is_empty() && !template.starts_with("//")
}
