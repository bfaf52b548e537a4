//! Direct construction against each form of creator, and a registry lookup.

#[path = "creator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    support::run(&[|c| support::forms::bench(c, "creator", forms::ITEMS, forms::all())]);
}
