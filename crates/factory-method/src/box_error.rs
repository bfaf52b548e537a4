use std::{error::Error, fmt};

/// Any error, for a [`Registry`](crate::Registry) whose creators fail in different ways.
///
/// Use it in the place of `Box<dyn Error + Send + Sync>`. That is no `Error` itself, so `?` cannot
/// pass on a registry's error that holds one.
///
/// ```
/// use factory_method::{BoxError, Registry};
///
/// let mut numbers = Registry::<f64, String, BoxError>::new();
/// numbers.register("whole", |text| Ok(text.parse::<i32>()?.into()))?;
/// numbers.register("real", |text| Ok(text.parse()?))?;
/// numbers.register("roman", |_| Err("it is not built in".into()))?;
///
/// assert_eq!(numbers.create("real", "1.5".into())?, 1.5);
/// # Ok::<(), Box<dyn std::error::Error + Send + Sync>>(())
/// ```
pub struct BoxError(Box<dyn Error + Send + Sync>);

impl BoxError {
    /// The error itself.
    pub fn into_inner(self) -> Box<dyn Error + Send + Sync> {
        self.0
    }
}

impl<E: Into<Box<dyn Error + Send + Sync>>> From<E> for BoxError {
    fn from(error: E) -> Self {
        Self(error.into())
    }
}

impl fmt::Debug for BoxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Display for BoxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Error for crate::Error<BoxError> {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        match self {
            Self::Failed { source, .. } => Some(&*source.0),
            _ => None,
        }
    }
}
