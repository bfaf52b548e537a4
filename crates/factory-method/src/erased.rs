use std::{fmt, sync::Arc};

use products::beverage::{AnyBeverage, Beverage, Cup, Preferences};

use crate::creator::Creator;

type BoxBeverage = Box<dyn Beverage + Send + Sync>;

/// The dyn form: any creator, whatever it makes.
///
/// `dyn Creator` must name its `Beverage`, so two shops that make different types have no common
/// trait object. This wrapper gives them one by boxing what they make.
#[derive(Clone)]
pub struct DynCreator(Arc<dyn Creator<Beverage = BoxBeverage> + Send + Sync>);

impl DynCreator {
    /// Erases the type of `creator` and of its product.
    pub fn new<C>(creator: C) -> Self
    where
        C: Creator<Beverage: Send + Sync + 'static> + Send + Sync + 'static,
    {
        Self(Arc::new(Boxing(creator)))
    }
}

impl Creator for DynCreator {
    type Beverage = BoxBeverage;

    fn create(&self, tea: AnyBeverage) -> BoxBeverage {
        self.0.create(tea)
    }

    fn order(&self, tea: AnyBeverage, preferences: Preferences) -> Cup {
        self.0.order(tea, preferences)
    }
}

impl fmt::Debug for DynCreator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynCreator").finish_non_exhaustive()
    }
}

struct Boxing<C>(C);

impl<C: Creator<Beverage: Send + Sync + 'static>> Creator for Boxing<C> {
    type Beverage = BoxBeverage;

    fn create(&self, tea: AnyBeverage) -> BoxBeverage {
        Box::new(self.0.create(tea))
    }

    fn order(&self, tea: AnyBeverage, preferences: Preferences) -> Cup {
        self.0.order(tea, preferences)
    }
}
