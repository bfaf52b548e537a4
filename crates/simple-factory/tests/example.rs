//! The one-file example, and the page that shows it.

use support::page::Page;

#[test]
fn every_form_prints_what_the_page_says() {
    Page::of("simple-factory").assert_true();
}
