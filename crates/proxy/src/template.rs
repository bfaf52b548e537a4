//! The `{name}`s of a URL template.

use syn::{LitStr, Result};

use crate::syntax::refuse;

/// The names that `template` needs values for. They can be only in its path.
pub(crate) fn placeholders(template: &LitStr) -> Result<Vec<String>> {
    let text = template.value().trim().replace('\\', "/");
    let (front, query) = text.split_at(text.find(['?', '#']).unwrap_or(text.len()));
    if let Some(name) = braced(query).flatten().find(|name| is_name(name)) {
        return refuse(template, format!("`{{{name}}}` is outside the path: use `#[query]`"));
    }
    if let Some((scheme, rest)) = front.split_once("//")
        && (scheme.is_empty() || (scheme.ends_with(':') && !scheme.contains('/')))
    {
        let host = rest.trim_start_matches('/').split('/').next().unwrap_or_default();
        if scheme.contains('{') || host.contains('{') {
            return refuse(template, "only a `#[url]` argument can choose the host");
        } else if !matches!(&*scheme.to_lowercase(), "" | "http:" | "https:") {
            return refuse(template, "the scheme must be http or https");
        }
    }
    let names = braced(front).map(|name| match name {
        Some(name) if is_name(name) => Ok(name.to_owned()),
        _ => refuse(template, format!("a `{{` must open a `{{name}}`; {NAME_RULE}")),
    });
    names.collect()
}

pub(crate) const NAME_RULE: &str = "a name is a letter, then letters, digits, `_` or `-`";

pub(crate) fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '-')
}

/// What each `{` encloses, if it is closed.
fn braced(text: &str) -> impl Iterator<Item = Option<&str>> {
    text.split('{').skip(1).map(|rest| Some(rest.split_once('}')?.0))
}
