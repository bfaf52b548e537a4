//! `patterns demo`.

mod support;

use std::fs;

use support::{json, patterns, stdout};

#[test]
fn the_demo_leaves_nothing_behind() {
    let folder = tempfile::tempdir().unwrap();
    let run = patterns(&["demo"]).current_dir(&folder).env("TMPDIR", folder.path()).assert();
    let text = String::from_utf8_lossy(&run.success().get_output().stdout).into_owned();
    assert!(text.contains("17.28") && text.contains("refused: ") && !text.contains('\x1b'));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn the_demo_calls_one_service_in_three_formats() {
    let text = stdout(&["demo", "abstract-factory"]);
    for media_type in ["application/json", "application/xml", "application/msgpack"] {
        let reply = format!("200 OK in {media_type}: 2 x red mug, 70 yuan");
        assert!(text.contains(&reply), "{text}");
    }
    assert!(stdout(&["demo", "proxy"]).contains("/v2/items/..%2Fadmin%3Fx=1"));
}

#[test]
fn each_pattern_shows_its_roles_and_forms_and_then_where_to_read_on() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../../");
    for pattern in
        ["simple-factory", "factory-method", "abstract-factory", "strategy", "bridge", "proxy"]
    {
        let tours = json(&["demo", pattern]);
        let forms = tours[0]["steps"].as_array().unwrap();
        for (step, form) in forms.iter().zip(["static: ", "enum: ", "dyn: "]) {
            assert!(step["input"].as_str().unwrap().starts_with(form), "{step}");
            assert_eq!(step["result"], forms[0]["result"]);
        }
        assert!(forms.len() == 3 && tours[0]["roles"][1].is_object() && tours[1].is_object());

        let text = stdout(&["demo", pattern]);
        let paths = Vec::from_iter(
            text.trim_end().lines().last().unwrap().split(' ').filter(|word| word.contains('/')),
        );
        assert_eq!(paths.len(), 2, "{text}");
        assert!(paths.iter().all(|path| fs::exists(format!("{root}{path}")).unwrap()), "{paths:?}");
    }
}
