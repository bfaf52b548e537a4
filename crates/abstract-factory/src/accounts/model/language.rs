/// The language of pages, errors and messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// `en`
    #[default]
    English,
    /// `zh-Hans`. It also serves those who ask for any other Chinese.
    SimplifiedChinese,
}

impl Language {
    /// The language that an `Accept-Language` header likes best, or else English.
    ///
    /// ```
    /// use abstract_factory::accounts::Language;
    ///
    /// assert_eq!(Language::preferred("fr, en;q=0.5, zh-CN;q=0.8"), Language::SimplifiedChinese);
    /// ```
    pub fn preferred(accept_language: &str) -> Self {
        let offered = accept_language.split(',').filter_map(|item| {
            let item = item.to_ascii_lowercase();
            let (tag, weight) = item.split_once(';').unwrap_or((&item, "q=1"));
            let language = match tag.trim().split(['-', '_']).next()? {
                "en" | "*" => Self::English,
                "zh" => Self::SimplifiedChinese,
                _ => return None,
            };
            Some((language, weight.trim().strip_prefix("q=")?.parse::<f32>().ok()?))
        });
        offered.fold((Self::English, 0.0), |best, next| if next.1 > best.1 { next } else { best }).0
    }

    /// The tag for an HTML `lang` attribute.
    pub fn tag(self) -> &'static str {
        self.pick("en", "zh-Hans")
    }

    /// Every text is written in each language at the place where it is used.
    pub(crate) fn pick<T>(self, english: T, chinese: T) -> T {
        match self {
            Self::English => english,
            Self::SimplifiedChinese => chinese,
        }
    }
}
