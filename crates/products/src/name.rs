//! Matching a typed name against a set of choices.

use std::fmt;

use crate::text::narrow;

/// Whether two names are the same but for letter case, full-width forms, spaces, `-` and `_`.
///
/// ```
/// assert!(products::name::matches(" Black_Tea ", "black tea"));
/// ```
pub fn matches(a: &str, b: &str) -> bool {
    significant(a).eq(significant(b))
}

/// What is left of a name for [`matches()`] to compare, for use as a key.
pub fn fold(name: &str) -> String {
    significant(name).collect()
}

/// A name that is not among the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct UnknownName(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: &'static str,
    given: String,
    choices: Vec<String>,
}

impl UnknownName {
    /// Records that `given` names no `kind` ("drink", "game") among `choices`.
    pub fn new(
        kind: &'static str,
        given: &str,
        choices: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let choices = choices.into_iter().map(Into::into).collect();
        Self(Box::new(Details { kind, given: given.to_owned(), choices }))
    }

    /// The name as it was given.
    pub fn given(&self) -> &str {
        &self.0.given
    }

    /// The names that would have worked.
    pub fn choices(&self) -> &[String] {
        &self.0.choices
    }

    /// The nearest choice, unless none resembles the name.
    pub fn suggestion(&self) -> Option<&str> {
        // A symbol such as `-` has nothing left once folded, so it is compared as it stands.
        let fold = |name: &str| match significant(name).take(64).collect::<String>() {
            folded if folded.is_empty() => name.to_owned(),
            folded => folded,
        };
        let given = fold(self.given());
        self.choices()
            .iter()
            .rev()
            .map(|choice| (strsim::jaro_winkler(&given, &fold(choice)), choice))
            .filter(|(likeness, _)| *likeness > 0.6)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, choice)| choice.as_str())
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown {} {:?}", self.0.kind, self.given())?;
        if let Some(nearest) = self.suggestion() {
            write!(f, " (did you mean {nearest:?}?)")?;
        }
        match self.choices() {
            [] => write!(f, "; there are none to choose from"),
            choices => write!(f, "; the choices are {}", choices.join(", ")),
        }
    }
}

fn significant(name: &str) -> impl Iterator<Item = char> {
    name.chars()
        .map(narrow)
        .filter(|c| !c.is_whitespace() && !matches!(c, '-' | '_'))
        .flat_map(char::to_lowercase)
}
