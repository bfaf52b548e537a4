use products::name::{self, UnknownName};

use crate::accounts::{DynFactory, Error, Factory};

/// The families that an app offers, found by name at run time.
#[derive(Clone, Debug)]
pub struct Families<F = DynFactory>(Vec<F>);

impl<F: Factory> Families<F> {
    /// Offers `factory`, in place of any earlier one of the same family.
    pub fn insert(&mut self, factory: F) {
        match self.0.iter_mut().find(|known| known.family() == factory.family()) {
            Some(known) => *known = factory,
            None => self.0.push(factory),
        }
    }

    /// The family of this name, in any letter case.
    pub fn get(&self, name: &str) -> Result<&F, Error> {
        self.iter().find(|factory| name::matches(name, factory.family().as_str())).ok_or_else(
            || {
                let choices = self.iter().map(|factory| factory.family().to_string());
                UnknownName::new("family", name, choices).into()
            },
        )
    }

    /// The families, in the order they were first inserted.
    pub fn iter(&self) -> impl Iterator<Item = &F> {
        self.0.iter()
    }
}

impl<F> Default for Families<F> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<F: Factory> FromIterator<F> for Families<F> {
    fn from_iter<I: IntoIterator<Item = F>>(factories: I) -> Self {
        let mut families = Self::default();
        factories.into_iter().for_each(|factory| families.insert(factory));
        families
    }
}
