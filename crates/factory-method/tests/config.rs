//! A registry that builds from a configuration.
#![cfg(feature = "serde")]

use std::{collections::BTreeMap, num::TryFromIntError};

use factory_method::{BoxError, Config, Error, Registry};
use serde::{
    Deserialize,
    de::{DeserializeOwned, IgnoredAny},
};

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

/// Reads `fields` as `T` through a registry.
fn read<T: DeserializeOwned + 'static>(config: Config) -> Result<T, String> {
    let mut registry = Registry::<T, Config>::new();
    registry.register_kind("it", Ok).unwrap();
    registry.build(config).map_err(|error| error.to_string().replace(r#"kind "it", "#, ""))
}

fn from_toml<T: DeserializeOwned + 'static>(fields: &str) -> Result<T, String> {
    read(toml::from_str(&format!("kind = 'it'\n{fields}")).unwrap())
}

#[derive(Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
struct Everything {
    triple: Option<[u8; 3]>,
    pages: BTreeMap<u16, String>,
    flags: BTreeMap<bool, i8>,
    by_mode: BTreeMap<Mode, Id>,
    by_id: BTreeMap<Id, char>,
    huge: u128,
    low: i128,
    modes: Vec<Mode>,
    limits: Option<Tls>,
}

#[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
struct Id(u8);

#[derive(Debug, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Off,
    Level(u8),
    Range(u8, u8),
    Named { name: String },
}

#[test]
fn fields_are_read_as_the_format_reads_them() {
    for fields in [
        r#""triple": [1, 2, 3]"#,
        r#""triple": [1, 2, 3, 4]"#,
        r#""triple": [1, 2]"#,
        r#""triple": null"#,
        r#""huge": 1, "huge": 2"#,
        r#""limits": {"verify": true, "verify": false}"#,
        r#""pages": {"404": "gone", "404": "lost"}"#,
        r#""pages": {"70000": "too large"}"#,
        r#""pages": {"x": "no number"}"#,
        r#""flags": {"true": -1}, "by_mode": {"Off": 1}, "by_id": {"7": "a"}"#,
        r#""huge": 18446744073709551615, "low": -5"#,
        r#""huge": "1""#,
        r#""modes": ["Off", {"Off": null}, {"Level": 1}, {"Range": [1, 2]}, {"Named": {"name": "a"}}]"#,
        r#""modes": [{"Range": [1, 2, 3]}]"#,
        r#""modes": [{"Level": 1, "Off": null}]"#,
        r#""modes": ["Level"]"#,
    ] {
        let direct = serde_json::from_str::<Everything>(&format!("{{{fields}}}"));
        let config = serde_json::from_str(&format!(r#"{{"kind": "it", {fields}}}"#)).unwrap();
        assert_eq!(read::<Everything>(config).ok(), direct.ok(), "{fields}");
    }
    for fields in ["pages = { 404 = 'gone' }", "huge = 340282366920938463463374607431768211455"] {
        assert_eq!(from_toml::<Everything>(fields).unwrap(), toml::from_str(fields).unwrap());
    }
}

#[test]
fn a_repeated_field_or_kind_is_named() {
    let config = serde_json::from_str(r#"{"kind": "it", "huge": 1, "huge": 2}"#).unwrap();
    assert_eq!(read::<Everything>(config).unwrap_err(), r#"field "huge": it is given twice"#);
    let error = serde_json::from_str::<Config>(r#"{"kind": "a", "kind": "b"}"#).unwrap_err();
    assert!(error.to_string().starts_with("duplicate field `kind`"), "{error}");
}

#[derive(Debug, Default, Deserialize, PartialEq)]
struct Tls {
    #[serde(default)]
    verify: bool,
    inner: Option<Box<Tls>>,
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "only whether it is read matters")]
struct Flattening<T> {
    host: Option<String>,
    #[serde(flatten)]
    rest: T,
}

#[derive(Debug, Deserialize)]
#[serde(tag = "type")]
#[allow(dead_code, reason = "only whether it is read matters")]
enum Tagged {
    Secure(Tls),
}

#[test]
fn a_typo_is_found_where_serde_would_hide_it() {
    let unknown = |field: &str| format!(r#"field "{field}": this kind has no such field"#);
    assert_eq!(from_toml::<Flattening<Tls>>("verfy = true").unwrap_err(), unknown("verfy"));
    assert_eq!(from_toml::<Flattening<Option<Tls>>>("verfy = true").unwrap_err(), unknown("verfy"));
    assert_eq!(
        from_toml::<Flattening<Tls>>("inner.verfy = 1").unwrap_err(),
        unknown("inner.verfy")
    );
    assert_eq!(from_toml::<Tagged>("type = 'Secure'\nverfy = true").unwrap_err(), unknown("verfy"));
    let nested = from_toml::<BTreeMap<String, Vec<Flattening<Tls>>>>("all = [{}, { hots = 'a' }]");
    assert_eq!(nested.unwrap_err(), unknown("all.1.hots"));
}

#[test]
fn a_field_that_something_reads_is_never_taken_for_a_typo() {
    let fields = "host = 'a'\nverify = true\ninner = { verify = false }";
    assert!(from_toml::<Flattening<Tls>>(fields).unwrap().rest.verify);
    assert!(from_toml::<Flattening<Option<Tls>>>(fields).unwrap().rest.is_some());
    from_toml::<Flattening<BTreeMap<String, IgnoredAny>>>(fields).unwrap();
    from_toml::<Flattening<toml::Table>>(fields).unwrap();
    from_toml::<serde_json::Value>(fields).unwrap();
    from_toml::<Flattening<Mode>>("Level = 3").unwrap();
    from_toml::<Flattening<Option<Mode>>>("Level = 3").unwrap();
    from_toml::<Flattening<Tagged>>("type = 'Secure'\nverify = true").unwrap();
    from_toml::<Flattening<BTreeMap<String, Config>>>("store = { kind = 'a', b.c = 1 }").unwrap();
    from_toml::<Flattening<BTreeMap<String, toml::value::Datetime>>>("at = 2026-01-01").unwrap();
}

#[test]
fn a_creator_may_borrow_a_context_that_is_made_for_each_call() {
    let mut registry = Registry::<String, Config, BoxError, str>::with_context();
    registry
        .register_kind_with("port", |port: Port, host| {
            Ok(format!("{host}:{}", u8::try_from(port.number)?))
        })
        .unwrap();
    let port = |number| toml::from_str(&format!("kind = 'port'\nnumber = {number}")).unwrap();
    for number in 1..3 {
        let host = format!("host{number}");
        assert_eq!(registry.build_with(port(number), &host).unwrap(), format!("{host}:{number}"));
    }
    let error: Box<dyn std::error::Error + Send + Sync> =
        registry.build_with(port(300), "").unwrap_err().into();
    assert!(error.source().unwrap().is::<TryFromIntError>());
}

#[test]
fn configurations_are_equal_whatever_the_order_of_their_fields() {
    let config = |text| serde_json::from_str::<Config>(text).unwrap();
    assert_eq!(
        config(r#"{"kind": "a", "x": 1, "y": 2}"#),
        config(r#"{"y": 2, "x": 1, "kind": "a"}"#)
    );
    assert_ne!(config(r#"{"kind": "a", "x": 1}"#), config(r#"{"kind": "a", "x": 2}"#));
}
