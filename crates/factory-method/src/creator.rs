use dispatch_forms::forms;
use products::beverage::{AnyBeverage, Beverage, Cup, Preferences, prepare};

/// A tea shop. Every shop takes an order the same way, and decides for itself what to make.
///
/// ```
/// use factory_method::beverage::{AnyBeverage::BlackTea, Preferences};
/// use factory_method::{Creator, HongKongShop, TaipeiShop};
///
/// let usual = Preferences::default();
/// assert_eq!(TaipeiShop.order(BlackTea, usual).steps()[0].to_string(), "add tapioca pearls");
/// assert_eq!(HongKongShop.order(BlackTea, usual).steps()[0].to_string(), "add lemon slices");
/// ```
#[forms(dyn = DynCreator + Send + Sync, shared)]
pub trait Creator {
    /// What this shop makes.
    #[forms(dyn = Box<dyn Beverage + Send + Sync>)]
    type Beverage: Beverage;

    /// The factory method: makes this shop's version of `tea`.
    fn create(&self, tea: AnyBeverage) -> Self::Beverage;

    /// The shared workflow: creates the beverage, then prepares it.
    fn order(&self, tea: AnyBeverage, preferences: Preferences) -> Cup {
        prepare(&self.create(tea), preferences)
    }
}

/// Turns a closure into a [`Creator`].
pub fn from_fn<F: Fn(AnyBeverage) -> B, B: Beverage>(create: F) -> FromFn<F> {
    FromFn(create)
}

/// The creator that [`from_fn`] returns.
#[derive(Clone, Copy, Debug)]
pub struct FromFn<F>(F);

impl<F: Fn(AnyBeverage) -> B, B: Beverage> Creator for FromFn<F> {
    type Beverage = B;

    fn create(&self, tea: AnyBeverage) -> B {
        (self.0)(tea)
    }
}
