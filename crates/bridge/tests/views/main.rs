//! The views and the adapters, through their public interface.

mod adapters;
mod live;
mod looks;
mod model;
mod navigation;
mod observers;
mod paged;
mod recycling;
mod screens;
mod suite;
mod support;
