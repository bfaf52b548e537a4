//! The rules in docs/architecture.md, and the manual's links.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use serde_json::Value;

const PATTERNS: [&str; 6] =
    ["abstract-factory", "bridge", "factory-method", "proxy", "simple-factory", "strategy"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn packages() -> Vec<Value> {
    let mut cargo = Command::new(env!("CARGO"));
    let output = cargo.args(["metadata", "--no-deps", "--format-version=1"]).output().unwrap();
    list(&serde_json::from_slice::<Value>(&output.stdout).unwrap()["packages"]).to_vec()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn name(value: &Value) -> &str {
    value["name"].as_str().unwrap()
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let found =
        entries.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

#[test]
fn crates_depend_only_as_the_map_shows() {
    let packages = packages();
    let version = format!("={}", env!("CARGO_PKG_VERSION"));
    for package in &packages {
        let from = name(package);
        for dependency in list(&package["dependencies"]) {
            let (to, is_for_tests) = (name(dependency), dependency["kind"] == "dev");
            if !packages.iter().any(|package| name(package) == to) {
                let is_light = ["strsim", "thiserror"].contains(&to) || is_for_tests;
                assert!(from != "products" || is_light, "products must not need {to}");
                continue;
            }
            let allowed = match (from, to) {
                ("patterns-cli", _) | (_, "dispatch-forms") | ("xtask", "support") => true,
                ("abstract-factory", "proxy") | ("dispatch-forms", "dispatch-forms-macros") => true,
                ("xtask", _) | (_, "support") => is_for_tests,
                ("proxy", "abstract-factory") | ("dispatch-forms", "products") => is_for_tests,
                // A crate turns on a feature for its own tests by naming itself.
                _ if from == to => is_for_tests,
                _ => PATTERNS.contains(&from) && to == "products",
            };
            assert!(allowed, "{from} must not depend on {to}");
            assert!(dependency["path"].is_string(), "{from} must name {to} by path");
            // Packaging leaves out a dev-dependency that has no version.
            let is_left_out = dependency["req"] == "*" && (is_for_tests || from == "xtask");
            assert!(is_left_out || dependency["req"] == version, "{from} must pin {to}");
        }
    }
}

#[test]
fn products_does_no_io() {
    for file in files(&root().join("crates/products/src"), "rs") {
        let code = fs::read_to_string(&file).unwrap();
        let words: Vec<_> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
        assert!(!words.iter().any(|word| ["io", "fs", "net", "env"].contains(word)), "{file:?}");
    }
}

#[test]
fn manifests_keep_the_conventions() {
    for package in packages() {
        let package_name = name(&package);
        for key in ["description", "license", "rust_version"] {
            assert!(package[key].is_string(), "{package_name} has no {key}");
        }
        let is_published = package["publish"].is_null();
        assert!(!is_published || package["readme"].is_string(), "{package_name} has no README");
        for feature in package["features"].as_object().unwrap().keys() {
            let is_on = package["features"]["default"]
                .as_array()
                .is_some_and(|on| on.contains(&feature[..].into()));
            let may_be_off = ["default", "example", "inline", "sandbox"].contains(&&**feature);
            assert!(is_on || may_be_off, "{package_name}'s {feature} is off");
        }
        for target in list(&package["targets"]).iter().filter(|target| target["kind"][0] == "bench")
        {
            let path = fs::canonicalize(target["src_path"].as_str().unwrap()).unwrap();
            assert!(path.starts_with(root().join("benches").canonicalize().unwrap()), "{path:?}");
        }
    }
}

fn pages() -> Vec<PathBuf> {
    let readmes = ["README.md", "benches/README.md"].map(|page| root().join(page));
    files(&root().join("docs"), "md").into_iter().chain(readmes).collect()
}

#[test]
fn every_page_with_rust_in_it_is_mounted_as_a_test() {
    for page in pages() {
        let path = page.strip_prefix(root()).unwrap().to_str().unwrap().replace('\\', "/");
        let has_rust = fs::read_to_string(&page).unwrap().contains("```rust");
        assert!(
            !has_rust || include_str!("../src/lib.rs").contains(&format!("\"{path}\"")),
            "{path}"
        );
    }
}

#[test]
fn every_link_in_the_manual_leads_somewhere() {
    let anchor = |heading: &str| {
        let kept = heading
            .trim_matches(['#', ' '])
            .chars()
            .filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (path, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if path.is_empty() { page.clone() } else { page.with_file_name(path) };
            let has_heading =
                |text: String| text.lines().any(|l| l.starts_with('#') && anchor(l) == fragment);
            if !target.exists()
                || !(fragment.is_empty() || fs::read_to_string(target).is_ok_and(has_heading))
            {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
