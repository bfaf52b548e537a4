//! The generated forms' instructions, allocations and build time.

mod contenders;

use std::{alloc::System, fs, hint::black_box, path::Path, process::Command, time::Instant};

use stats_alloc::{INSTRUMENTED_SYSTEM, StatsAlloc};
use support::{Unit, probe};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const TRAITS: usize = 50;

fn main() {
    support::run(&[|_| {
        for (job, contenders) in contenders::jobs() {
            for (name, pass) in contenders {
                probe::count(ALLOCATOR, job, name, contenders::ITEMS, &mut || {
                    _ = black_box(pass())
                });
            }
        }
        if probe::role().is_none() {
            let ours = format!("dispatch-forms = {{ path = {:?} }}", env!("CARGO_MANIFEST_DIR"));
            build("generated", &ours, "dispatch_forms::forms", "dispatch_forms::enum_form");
            let theirs = "enum_dispatch::enum_dispatch";
            build("enum_dispatch", "enum_dispatch = '0.3.13'", theirs, theirs);
        }
    }]);
}

/// Builds a library of traits with an enum each, from nothing and then after an edit.
fn build(name: &str, dependency: &str, on_trait: &str, on_enum: &str) {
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
    probe::record("generated/first build", name, time(0), Unit::Nanos);
    let fastest = (1..=3).map(time).fold(f64::MAX, f64::min);
    probe::record("generated/next build", name, fastest, Unit::Nanos);
}
