//! Measurements that criterion cannot make: memory, allocations and outside programs.
//!
//! A probe is a bench target named `*-probe` with `bench = false`, so `cargo bench` passes over
//! it and `cargo xtask report` runs it. It prints each figure with [`record`].

use std::{
    alloc::System,
    env, fs,
    io::{self, Write},
    process::{Command, Stdio},
};

use stats_alloc::{Region, StatsAlloc};

const ROLE: &str = "PATTERNS_PROBE_ROLE";

/// Hands a figure to the report, which files it as it does criterion's `group/name`.
/// The units `ns` and `bytes` are scaled for display; any other is shown as it is.
pub(crate) fn record(group: &str, name: &str, value: f64, unit: &str) {
    writeln!(io::stdout(), "figure\t{group}\t{name}\t{value}\t{unit}").expect("stdout is open");
}

/// How often `work` allocates. `allocator` must be the probe's global allocator.
pub(crate) fn allocations(allocator: &StatsAlloc<System>, work: impl FnOnce()) -> usize {
    let region = Region::new(allocator);
    work();
    let change = region.change();
    change.allocations + change.reallocations
}

/// The most memory that this process has had resident, in bytes. Linux only.
pub(crate) fn peak_memory() -> f64 {
    let status = fs::read_to_string("/proc/self/status").expect("peak memory needs Linux");
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    kib.and_then(|kib| kib.trim().parse::<f64>().ok()).expect("the status has VmHWM") * 1024.0
}

/// Runs this probe again in a fresh process, whose peak memory is then its own. There [`role`]
/// returns `role`, and what it records goes to the report.
pub(crate) fn spawn(role: &str) {
    let mut child = Command::new(env::current_exe().expect("the probe has a path"));
    let status = child.env(ROLE, role).stdin(Stdio::null()).status().expect("the probe can run");
    assert!(status.success(), "the probe failed as {role:?}");
}

/// What [`spawn`] started this process to do.
pub(crate) fn role() -> Option<String> {
    env::var(ROLE).ok()
}
