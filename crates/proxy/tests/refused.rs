//! What `#[service]` refuses, and what it says.

#[test]
fn wrong_declarations_and_a_call_run_twice_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/refused/*.rs");
}
