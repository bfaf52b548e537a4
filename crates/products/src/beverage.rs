//! Teas, and the one way that every drink is prepared.

use std::{fmt, str::FromStr};

use dispatch_forms::{enum_form, forms};

/// Something a tea shop serves.
#[forms]
pub trait Beverage {
    /// The name on the menu.
    fn name(&self) -> &str;

    /// What goes into the cup besides the tea, such as milk.
    fn topping(&self) -> Option<&str> {
        None
    }
}

/// Prepares any beverage: topping, sugar, ice, shake, package.
///
/// ```
/// use products::beverage::{GreenTea, Level, Preferences, Step, prepare};
///
/// let cup = prepare(&GreenTea, Preferences::default().sugar(Level::new(2)?));
/// assert_eq!(cup.steps()[0], Step::Sugar(Level::new(2)?));
/// # Ok::<(), products::beverage::Error>(())
/// ```
pub fn prepare(beverage: &(impl Beverage + ?Sized), preferences: Preferences) -> Cup {
    let Preferences { sugar, ice } = preferences;
    let topping = beverage.topping().map(|topping| Step::Topping(topping.to_owned()));
    let steps = [Step::Sugar(sugar), Step::Ice(ice), Step::Shake, Step::Package];
    let steps = topping.into_iter().chain(steps).collect();
    Cup { drink: beverage.name().to_owned(), preferences, steps }
}

/// Black tea.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BlackTea;

impl Beverage for BlackTea {
    #[inline]
    fn name(&self) -> &str {
        "black tea"
    }
}

/// Green tea.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GreenTea;

impl Beverage for GreenTea {
    #[inline]
    fn name(&self) -> &str {
        "green tea"
    }
}

/// The enum form: one of the built-in teas, chosen at run time.
#[enum_form(Beverage)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AnyBeverage {
    /// [`BlackTea`]
    BlackTea,
    /// [`GreenTea`]
    GreenTea,
}

/// How a customer wants a drink.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Preferences {
    sugar: Level,
    ice: Level,
}

impl Preferences {
    /// Sets how much sugar goes in.
    #[must_use]
    pub fn sugar(self, sugar: Level) -> Self {
        Self { sugar, ..self }
    }

    /// Sets how much ice goes in.
    #[must_use]
    pub fn ice(self, ice: Level) -> Self {
        Self { ice, ..self }
    }
}

/// An amount of sugar or ice, from 0 to 10. The default is 5.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(u8);

impl Level {
    const MAX: u8 = 10;

    /// Checks that `level` is in range.
    pub fn new(level: u8) -> Result<Self, Error> {
        if level <= Self::MAX { Ok(Self(level)) } else { Err(Error::Level(level.to_string())) }
    }

    /// The level as a number.
    pub fn get(self) -> u8 {
        self.0
    }
}

impl Default for Level {
    fn default() -> Self {
        Self(5)
    }
}

impl FromStr for Level {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let digits: String = text.trim().chars().map(crate::text::narrow).collect();
        Self::new(digits.parse().map_err(|_| Error::Level(text.to_owned()))?)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A finished drink, with the record of how it was made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cup {
    drink: String,
    preferences: Preferences,
    steps: Vec<Step>,
}

impl Cup {
    /// The beverage's name.
    pub fn drink(&self) -> &str {
        &self.drink
    }

    /// How much sugar went in.
    pub fn sugar(&self) -> Level {
        self.preferences.sugar
    }

    /// How much ice went in.
    pub fn ice(&self) -> Level {
        self.preferences.ice
    }

    /// What was done, in order.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

impl fmt::Display for Cup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps: Vec<_> = self.steps.iter().map(Step::to_string).collect();
        write!(f, "{}: {}", self.drink, steps.join(", "))
    }
}

/// One step of a preparation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The beverage's topping was added.
    Topping(String),
    /// Sugar was added.
    Sugar(Level),
    /// Ice was added.
    Ice(Level),
    /// The drink was shaken.
    Shake,
    /// The cup was sealed and bagged.
    Package,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Topping(topping) => write!(f, "add {topping}"),
            Self::Sugar(level) => write!(f, "add sugar ({level}/{})", Level::MAX),
            Self::Ice(level) => write!(f, "add ice ({level}/{})", Level::MAX),
            Self::Shake => f.write_str("shake"),
            Self::Package => f.write_str("package"),
        }
    }
}

/// An order that cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This is not a [`Level`].
    #[error("{0:?} is not a level: give a whole number from 0 to {max}", max = Level::MAX)]
    Level(String),
}
