//! A registry that builds from a configuration.
#![cfg(feature = "serde")]

use std::num::TryFromIntError;

use factory_method::{Config, Error, Registry};
use serde::Deserialize;

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "the tests read it through `Debug`")]
struct Disk {
    folder: String,
    limits: Option<Limits>,
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "the tests read it through `Debug`")]
struct Limits {
    files: u8,
    ratio: Option<f64>,
}

#[derive(Deserialize)]
struct Memory;

#[derive(Deserialize)]
struct Port {
    number: u32,
}

fn stores() -> Registry<String, Config, TryFromIntError> {
    let mut stores = Registry::new();
    stores.register_kind("disk", |disk: Disk| Ok(format!("{disk:?}"))).unwrap();
    stores.register_kind("in memory", |Memory| Ok("memory".into())).unwrap();
    stores.register_kind("port", |p: Port| Ok(u16::try_from(p.number)?.to_string())).unwrap();
    stores
}

fn build(text: &str) -> Result<String, Error<TryFromIntError>> {
    stores().build(toml::from_str(text).unwrap())
}

#[test]
fn the_kind_picks_the_creator_wherever_it_stands_and_however_it_is_spelled() {
    assert_eq!(build("kind = 'In_Memory'").unwrap(), "memory");
    assert_eq!(
        build("folder = 'a'\nlimits = { files = 2, ratio = inf }\nkind = 'disk'").unwrap(),
        r#"Disk { folder: "a", limits: Some(Limits { files: 2, ratio: Some(inf) }) }"#
    );
    let json = serde_json::from_str(r#"{"number": 80, "kind": "port"}"#).unwrap();
    assert_eq!(stores().build(json).unwrap(), "80");
}

#[test]
fn an_error_names_the_kind_and_the_field() {
    for (fields, expected) in [
        ("", r#"field "folder": it is missing"#),
        ("fodler = 'a'", r#"field "fodler": this kind has no such field"#),
        ("folder = 3", r#"field "folder": invalid type: integer `3`, expected a string"#),
        ("folder = 'a'\nlimits = {}", r#"field "limits.files": it is missing"#),
        (
            "folder = 'a'\nlimits.files = 300",
            r#"field "limits.files": invalid value: integer `300`, expected u8"#,
        ),
        (
            "folder = 'a'\nlimits = { files = 1, x = 1 }",
            r#"field "limits.x": this kind has no such field"#,
        ),
    ] {
        let error = build(&format!("kind = 'disk'\n{fields}")).unwrap_err();
        assert_eq!(error.to_string(), format!(r#"kind "disk", {expected}"#));
    }
}

#[test]
fn a_kind_that_is_absent_unknown_or_failing_is_said_so() {
    assert!(toml::from_str::<Config>("folder = 'a'").unwrap_err().to_string().contains("`kind`"));
    let unknown = build("kind = 'dsk'").unwrap_err().to_string();
    assert!(unknown.starts_with(r#"unknown kind "dsk" (did you mean "disk"?)"#), "{unknown}");
    assert!(matches!(build("kind = 'port'\nnumber = 70000"), Err(Error::Failed { .. })));
    assert!(matches!(build("kind = 'in memory'\nsize = 1"), Err(Error::Config(_))));
}

#[test]
fn a_configuration_keeps_its_values_out_of_logs() {
    let config: Config = toml::from_str("kind = 'cloud'\npassword = 'hunter2'").unwrap();
    assert_eq!(format!("{config:?}"), r#"Config { kind: "cloud", fields: ["password"] }"#);
}
