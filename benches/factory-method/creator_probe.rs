//! The forms of creator, timed in turns.

#[path = "creator/forms.rs"]
mod forms;
#[path = "../support/mod.rs"]
mod support;

fn main() {
    support::forms::take_turns("creator", forms::ITEMS, forms::all());
}
