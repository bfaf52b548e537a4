//! Factory method: creators pick the product, and the set stays open.
//!
//! A simple factory must be edited for each new product. Here a new product is a new
//! [`Creator`], written in any crate, and a [`Registry`] finds creators by name at run time.
//! Registration is an explicit call on a value that you own, so a registry cannot come up empty
//! because the linker dropped a crate. The price is a lookup and a virtual call for each product
//! made; when the creator is known at compile time, use it directly and pay neither.

mod box_error;
#[cfg(feature = "serde")]
mod config;
mod creator;
mod registry;
mod shops;

#[cfg(feature = "example")]
#[doc(hidden)]
#[path = "../examples/factory_method.rs"]
pub mod example;

pub use products::name::UnknownName;

#[cfg(feature = "serde")]
pub use self::config::{Config, ConfigError};
pub use self::{
    box_error::BoxError,
    creator::{Creator, DynCreator, FromFn, from_fn},
    registry::{Error, Registry},
    shops::{AnyCreator, HongKongShop, TaipeiShop},
};

pub mod beverage {
    //! What creators take and make.

    pub use products::beverage::{AnyBeverage, Beverage, Cup, Error, Level, Preferences, Step};

    pub use crate::shops::Topped;
}
