use super::{DynFactory, Error, Factory, MediaType, Role};

/// Factories in order of preference. The first that does not decline makes the converter.
///
/// The chain's form is its factories': `Chain<Json>`, `Chain<AnyFactory>` or `Chain<DynFactory>`.
#[derive(Clone, Debug)]
pub struct Chain<F = DynFactory> {
    factories: Vec<F>,
}

impl<F: Factory> Chain<F> {
    /// Makes an empty chain.
    pub fn new() -> Self {
        Self { factories: Vec::new() }
    }

    /// Adds a factory, to be tried after those already there.
    pub fn push(&mut self, factory: F) {
        self.factories.push(factory);
    }

    /// Makes a converter that writes `media_type`, and gives the type to label the body with.
    /// Without a media type, each factory is asked for its own.
    pub fn request_converter(
        &self,
        media_type: Option<&MediaType>,
    ) -> Result<(F::Request, MediaType), Error> {
        self.first(Role::Request, media_type, |factory| {
            let media_type = media_type.cloned().unwrap_or_else(|| factory.media_type());
            Some((factory.request_converter(&media_type)?, media_type))
        })
    }

    /// Makes a converter that reads `media_type`. Without one, each factory is asked for its own.
    pub fn response_converter(&self, media_type: Option<&MediaType>) -> Result<F::Response, Error> {
        self.first(Role::Response, media_type, |factory| match media_type {
            Some(media_type) => factory.response_converter(media_type),
            None => factory.response_converter(&factory.media_type()),
        })
    }

    /// Makes a string converter.
    pub fn string_converter(&self) -> Result<F::String, Error> {
        self.first(Role::String, None, F::string_converter)
    }

    #[cfg(feature = "rest")]
    pub(crate) fn iter(&self) -> impl Iterator<Item = &F> {
        self.factories.iter()
    }

    fn first<T>(
        &self,
        role: Role,
        media_type: Option<&MediaType>,
        make: impl Fn(&F) -> Option<T>,
    ) -> Result<T, Error> {
        self.factories.iter().find_map(make).ok_or_else(|| Error::NoConverter {
            role,
            media_type: media_type.cloned().map(Box::new),
            tried: self.factories.iter().map(|factory| factory.name().to_owned()).collect(),
        })
    }
}

impl<F: Factory> Default for Chain<F> {
    fn default() -> Self {
        Self::new()
    }
}

impl<F: Factory> FromIterator<F> for Chain<F> {
    fn from_iter<I: IntoIterator<Item = F>>(factories: I) -> Self {
        Self { factories: factories.into_iter().collect() }
    }
}
