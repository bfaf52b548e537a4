//! From a base URL, a template and values to the URL of a request.
//!
//! The template alone settles the scheme, the host and where the path starts. No value can.

use std::{borrow::Cow, fmt};

use http::Uri;
use url::{Position, Url};

use super::{
    endpoint::redacted,
    error::Error,
    escape::{Escape, Pairs},
};

/// Checks a client's base URL.
pub(super) fn base(text: &str) -> Result<Url, Error> {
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

pub(super) struct Target {
    template: Cow<'static, str>,
    /// Whether `template` is a URL given per call, in which braces mean nothing.
    whole: bool,
    /// Each placeholder's name, and its escaped value.
    values: Vec<(&'static str, String)>,
    pub(super) query: Pairs,
}

impl Target {
    pub(super) fn template(template: &'static str) -> Self {
        Self {
            template: template.into(),
            whole: false,
            values: Vec::new(),
            query: Pairs::default(),
        }
    }

    pub(super) fn whole(url: &str) -> Self {
        Self { template: url.to_owned().into(), whole: true, ..Self::template("") }
    }

    pub(super) fn fill(
        &mut self,
        name: &'static str,
        value: &str,
        escape: Escape,
    ) -> Result<(), Error> {
        let mut braced = split_path(&self.template).1.split('{').skip(1);
        if self.whole || !braced.any(|rest| rest.split_once('}').is_some_and(|(n, _)| n == name)) {
            return Err(Error::argument(name, format_args!("the path has no {{{name}}}")));
        } else if self.values.iter().any(|(known, _)| *known == name) {
            return Err(Error::argument(name, "it has a value already"));
        }
        let mut escaped = String::with_capacity(value.len() + 8);
        escape.push(&mut escaped, value);
        self.values.push((name, escaped));
        Ok(())
    }

    pub(super) fn resolve(self, base: &Url) -> Result<Uri, Error> {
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
        } else if is_plain(&self.template) {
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
            match url.find('?') {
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
        for segment in path.split_inclusive('/') {
            let (start, mut rest, mut touched) = (out.len(), segment, None);
            while let Some((before, after)) = rest.split_once('{')
                && let Some((name, after)) = after.split_once('}')
            {
                let value = self.values.iter().find(|(known, _)| *known == name);
                let (_, value) =
                    value.ok_or_else(|| Error::argument(name, "the path needs a value for it"))?;
                out.extend([before, value]);
                (rest, touched) = (after, Some(name));
            }
            out.push_str(rest);
            if let Some(name) = touched
                && let Some(dots) = out[start..].split('/').find(|segment| is_dots(segment))
            {
                let reason =
                    format_args!("it makes the segment {dots:?}, which would change the path");
                return Err(Error::argument(name, reason));
            }
        }
        Ok(())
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

/// Whether resolving the template would only append it.
fn is_plain(template: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/{}-_.".contains(&byte);
    let braces = |brace| template.bytes().filter(|&byte| byte == brace).count();
    !template.is_empty()
        && !template.starts_with("//")
        && template.bytes().all(is_plain)
        && braces(b'{') == braces(b'}')
        && !template.split('/').any(is_dots)
}

fn is_dots(segment: &str) -> bool {
    [".", "..", "%2e", ".%2e", "%2e.", "%2e%2e"]
        .iter()
        .any(|dots| segment.eq_ignore_ascii_case(dots))
}
