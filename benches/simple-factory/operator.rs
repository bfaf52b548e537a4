//! Direct construction against the static, enum and dyn factories.

#[path = "operator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

use crate::{forms::ITEMS, support::forms::bench};

fn main() {
    support::run(&[
        |c| bench(c, "operator/uniform", ITEMS, forms::uniform()),
        |c| bench(c, "operator/shuffled", ITEMS, forms::shuffled()),
    ]);
}
