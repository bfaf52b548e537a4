//! How long the macros take to build, against `enum_dispatch`.

use std::{fs, path::Path, process::Command, time::Instant};

use support::{Bench, Unit};

const TRAITS: usize = 50;

fn main() {
    support::run(&[|bench| {
        let theirs = "enum_dispatch::enum_dispatch";
        build(bench, "enum_dispatch", "enum_dispatch = '0.3.13'", [theirs; 2]);
        let ours = format!("dispatch-forms = {{ path = {:?} }}", env!("CARGO_MANIFEST_DIR"));
        build(
            bench,
            "dispatch-forms",
            &ours,
            ["dispatch_forms::forms", "dispatch_forms::enum_form"],
        );
    }]);
}

/// Builds a library of traits with an enum each, from nothing and then after an edit.
fn build(bench: &mut Bench, name: &str, dependency: &str, [on_trait, on_enum]: [&str; 2]) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("build-time").join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = "[workspace]\n[package]\nname = 'user'\nedition = '2024'\n[dependencies]\n";
    fs::write(folder.join("Cargo.toml"), format!("{manifest}{dependency}")).unwrap();
    // The workspace's versions are the ones that are there to build offline.
    fs::copy(concat!(env!("CARGO_MANIFEST_DIR"), "/../../Cargo.lock"), folder.join("Cargo.lock"))
        .unwrap();

    let time = |edit: usize| {
        let each = |n: usize| {
            format!(
                "#[{on_trait}] pub trait T{n} {{ fn a(&self) -> usize; fn b(&self, x: u8) -> u8; }}
                impl<const K: usize> T{n} for S<K> {{ fn a(&self) -> usize {{ K + {edit} }} fn b(&self, x: u8) -> u8 {{ x }} }}
                #[{on_enum}(T{n})] pub enum E{n} {{ A(S<0>), B(S<1>), C(S<2>), D(S<3>) }}\n"
            )
        };
        let code = String::from_iter((0..TRAITS).map(each));
        fs::write(folder.join("src/lib.rs"), code + "pub struct S<const K: usize>;").unwrap();
        let (start, mut cargo) = (Instant::now(), Command::new(env!("CARGO")));
        cargo
            .args(["build", "--quiet", "--offline", "--target-dir", "target"])
            .current_dir(&folder);
        assert!(cargo.status().unwrap().success());
        start.elapsed().as_nanos() as f64
    };
    let first = |_| {
        _ = fs::remove_dir_all(folder.join("target"));
        time(0)
    };
    let first = (0..3).map(first).fold(f64::MAX, f64::min);
    bench.record(&format!("macros/first build/{name}"), first, Unit::Nanos);
    let next = (1..=5).map(time).fold(f64::MAX, f64::min);
    bench.record(&format!("macros/after an edit/{name}"), next, Unit::Nanos);
}
