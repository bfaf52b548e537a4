//! Choosing a family at run time: the enum and dyn forms, and the fields that they take.

pub(super) mod any;
pub(super) mod by_fields;
pub(super) mod erased;
pub(super) mod families;
pub(super) mod fields;
