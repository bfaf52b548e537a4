//! The one-file example, and the page that shows it.

use support::page::{Page, assert_refused};

#[test]
fn every_form_prints_what_the_page_says() {
    Page::of("proxy").assert_true();
}

#[test]
fn the_guard_does_not_compile_until_it_decides_on_a_new_method() {
    let example = Page::of("proxy").example;
    let (wiki_and_guard, _) = example.split_once("// Enum:").unwrap();
    let grown = wiki_and_guard
        .replace("trait Service {", "trait Service { fn delete(&self);")
        .replace("impl Service for Wiki {", "impl Service for Wiki { fn delete(&self) {}");
    assert_refused(&grown, "E0046");
}
