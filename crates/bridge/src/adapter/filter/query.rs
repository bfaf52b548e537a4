use products::text::narrow;

/// Typed text to filter by. It ignores case, and full-width forms match their ASCII twins.
///
/// ```
/// let query = bridge::Query::new("TE");
/// assert!(query.begins_word("green tea") && !query.begins_word("latte"));
/// assert!(query.occurs_in("latte"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Query(String);

impl Query {
    /// A query for `text`. An empty one matches everything.
    pub fn new(text: &str) -> Self {
        Self(folded(text).collect())
    }

    /// Whether `text`, or any word of it, starts with the query. This is Android's rule.
    pub fn begins_word(&self, text: &str) -> bool {
        self.begins(text) || text.match_indices(' ').any(|(at, _)| self.begins(&text[at + 1..]))
    }

    /// Whether the query is anywhere in `text`. This also suits writing without spaces.
    pub fn occurs_in(&self, text: &str) -> bool {
        let [first, rest @ ..] = self.0.as_bytes() else { return true };
        if text.is_ascii() {
            return text.as_bytes().windows(self.0.len()).any(|window| {
                window[0].to_ascii_lowercase() == *first && window[1..].eq_ignore_ascii_case(rest)
            });
        }
        text.char_indices().any(|(at, _)| self.begins(&text[at..]))
    }

    fn begins(&self, text: &str) -> bool {
        let mut text = folded(text);
        self.0.chars().all(|wanted| text.next() == Some(wanted))
    }
}

fn folded(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| match narrow(c) {
        c if c.is_ascii() => c.to_ascii_lowercase(),
        // Chinese has no case, and looking that up is most of the work.
        c @ '\u{2e80}'..='\u{9fff}' => c,
        'ς' => 'σ',
        c => c.to_lowercase().next().unwrap_or(c),
    })
}
