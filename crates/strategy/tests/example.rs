//! The one-file example, and the page that shows it.

use support::page::{Page, assert_refused};

#[test]
fn every_form_prints_what_the_page_says() {
    Page::of("strategy").assert_true();
}

#[test]
fn a_static_till_cannot_be_set_to_another_rule() {
    let swap = "fn swap(till: &mut Till<Single>) { till.set_counting(Compound) }";
    assert_refused(&(Page::of("strategy").example + swap), "E0308");
}
