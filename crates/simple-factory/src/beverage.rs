//! A shop that is handed its factory, and prepares whatever that makes.
//!
//! ```
//! use simple_factory::beverage::{Preferences, Shop, TeaFactory};
//!
//! let cup = Shop::new(TeaFactory).order("Green-Tea", Preferences::default())?;
//! assert_eq!(cup.drink(), "green tea");
//! # Ok::<(), simple_factory::UnknownName>(())
//! ```

use dispatch_forms::forms;

pub use products::beverage::{AnyBeverage, Beverage, Cup, Error, Level, Preferences, Step};
use products::{
    beverage::prepare,
    name::{self, UnknownName},
};

/// Makes a beverage from its name.
#[forms]
pub trait Factory {
    /// What the factory makes: one type, an enum or a box.
    type Beverage: Beverage;

    /// Makes the beverage called `name`.
    fn make(&self, name: &str) -> Result<Self::Beverage, UnknownName>;
}

/// Makes black tea and green tea. Letter case, spaces, `-` and `_` in a name do not matter.
#[derive(Clone, Copy, Debug, Default)]
pub struct TeaFactory;

impl Factory for TeaFactory {
    type Beverage = AnyBeverage;

    fn make(&self, name: &str) -> Result<AnyBeverage, UnknownName> {
        const MENU: &[AnyBeverage] = &[AnyBeverage::BlackTea, AnyBeverage::GreenTea];
        let found = MENU.iter().find(|tea| name::matches(name, tea.name()));
        found
            .copied()
            .ok_or_else(|| UnknownName::new("drink", name, MENU.iter().map(Beverage::name)))
    }
}

/// Takes orders, without knowing which beverages exist.
#[derive(Clone, Debug, Default)]
pub struct Shop<F> {
    factory: F,
}

impl<F: Factory> Shop<F> {
    /// Opens a shop that serves what `factory` makes.
    pub fn new(factory: F) -> Self {
        Self { factory }
    }

    /// Has the factory make the drink called `name`, and prepares it.
    pub fn order(&self, name: &str, preferences: Preferences) -> Result<Cup, UnknownName> {
        Ok(prepare(&self.factory.make(name)?, preferences))
    }
}

/// Turns a closure into a [`Factory`].
pub fn from_fn<F, B>(make: F) -> FromFn<F>
where
    F: Fn(&str) -> Result<B, UnknownName>,
{
    FromFn(make)
}

/// The factory that [`from_fn`] returns.
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F>(F);

impl<F: Fn(&str) -> Result<B, UnknownName>, B: Beverage> Factory for FromFn<F> {
    type Beverage = B;

    fn make(&self, name: &str) -> Result<B, UnknownName> {
        (self.0)(name)
    }
}
