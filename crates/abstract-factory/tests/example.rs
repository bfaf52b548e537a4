//! The one-file example, and the page that shows it.

use support::page::{Page, assert_refused};

#[test]
fn every_form_prints_what_the_page_says() {
    Page::of("abstract-factory").assert_true();
}

#[test]
fn one_familys_login_does_not_compile_with_anothers_proof() {
    let example = Page::of("abstract-factory").example;
    for mix in [
        "QrLogin.accepts(&ResetMail.new_proof())",
        "Password.login().accepts(&WeChat.recovery().new_proof())",
    ] {
        assert_refused(&format!("{example} fn mix() -> bool {{ {mix} }}"), "E0308");
    }
}

#[test]
fn a_family_cannot_be_made_of_products_that_do_not_match() {
    let mixed = Page::of("abstract-factory")
        .example
        .replace("type Recovery = Rescan;", "type Recovery = ResetMail;")
        .replace("-> Rescan {\n        Rescan", "-> ResetMail {\n        ResetMail");
    let (families, _) = mixed.split_once("// Enum:").unwrap();
    assert_refused(families, "E0277");
}
