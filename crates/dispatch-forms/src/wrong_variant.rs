use core::{error::Error, fmt};

/// The error of the `TryFrom` that `#[enum_form(Trait, try_from)]` writes. It keeps the enum.
pub struct WrongVariant<E> {
    value: E,
    wanted: &'static str,
    found: &'static str,
}

impl<E> WrongVariant<E> {
    #[doc(hidden)]
    pub fn __new(value: E, wanted: &'static str, found: &'static str) -> Self {
        Self { value, wanted, found }
    }

    /// Gives back the value that was not converted.
    pub fn into_inner(self) -> E {
        self.value
    }
}

// It is written out so that the enum need not be `Debug`.
impl<E> fmt::Debug for WrongVariant<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("WrongVariant");
        fields.field("wanted", &self.wanted).field("found", &self.found).finish_non_exhaustive()
    }
}

impl<E> fmt::Display for WrongVariant<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected the variant `{}`, and found `{}`", self.wanted, self.found)
    }
}

impl<E> Error for WrongVariant<E> {}
