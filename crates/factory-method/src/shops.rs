use dispatch_forms::enum_form;
use products::beverage::{AnyBeverage, Beverage, Cup, Preferences};

// A variant without a field stands for the type of its name.
use self::{HongKongShop as HongKong, TaipeiShop as Taipei};
use crate::creator::Creator;

/// Serves every tea with tapioca pearls.
#[derive(Clone, Copy, Debug, Default)]
pub struct TaipeiShop;

impl Creator for TaipeiShop {
    type Beverage = Topped;

    #[inline]
    fn create(&self, tea: AnyBeverage) -> Topped {
        Topped::new(tea, "tapioca pearls")
    }
}

/// Serves every tea with lemon.
#[derive(Clone, Copy, Debug, Default)]
pub struct HongKongShop;

impl Creator for HongKongShop {
    type Beverage = Topped;

    #[inline]
    fn create(&self, tea: AnyBeverage) -> Topped {
        Topped::new(tea, "lemon slices")
    }
}

/// The enum form: one of the built-in shops, chosen at run time.
#[enum_form(Creator<Beverage = Topped>)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnyCreator {
    /// [`TaipeiShop`]
    Taipei,
    /// [`HongKongShop`]
    HongKong,
}

/// A tea with a topping.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topped {
    tea: AnyBeverage,
    topping: &'static str,
}

impl Topped {
    /// Puts `topping` on `tea`.
    #[inline]
    pub fn new(tea: AnyBeverage, topping: &'static str) -> Self {
        Self { tea, topping }
    }
}

impl Beverage for Topped {
    #[inline]
    fn name(&self) -> &str {
        self.tea.name()
    }

    #[inline]
    fn topping(&self) -> Option<&str> {
        Some(self.topping)
    }
}
