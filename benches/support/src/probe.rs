//! Measurements other than time: memory, allocations and instructions.

use std::{
    alloc::System,
    env, fs,
    process::{Command, Stdio},
};

use stats_alloc::{Region, StatsAlloc};

use crate::{Figure, Unit, store};

const ROLE: &str = "PATTERNS_PROBE_ROLE";
const PASSES: &str = "PATTERNS_PROBE_PASSES";

/// Records a contender's figure for the job `group`.
pub fn record(group: &str, name: &str, value: f64, unit: Unit) {
    if crate::is_timing() {
        store::append(group, name, &Figure::exact(value, unit));
    }
}

/// How often `work` allocates. `allocator` must be the probe's global allocator.
pub fn allocations(allocator: &StatsAlloc<System>, work: impl FnOnce()) -> usize {
    let region = Region::new(allocator);
    work();
    let change = region.change();
    change.allocations + change.reallocations
}

/// The most memory that this process has had resident, in bytes. Linux only.
pub fn peak_memory() -> f64 {
    peak_memory_of(std::process::id()).expect("peak memory needs Linux")
}

/// The same for another process, while it lives.
pub fn peak_memory_of(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"))?;
    Some(kib.trim().parse::<f64>().ok()? * 1024.0)
}

/// Runs this probe again in a fresh process, whose peak memory is then its own. There [`role`]
/// returns `role`, and what it records goes to the report.
pub fn spawn(role: &str) {
    let mut child = Command::new(store::program());
    child.args(env::args().skip(1));
    let status = child.env(ROLE, role).stdin(Stdio::null()).status().expect("the probe can run");
    assert!(status.success(), "the probe failed as {role:?}");
}

/// What [`spawn`] started this process to do.
pub fn role() -> Option<String> {
    env::var(ROLE).ok()
}

/// Records the `{job} allocations` and `{job} instructions` of one `pass`, for each of its
/// `items`. To count instructions the probe runs again, and must reach this call again.
pub fn count(
    allocator: &StatsAlloc<System>,
    job: &str,
    name: &str,
    items: usize,
    pass: &mut dyn FnMut(),
) {
    let own_role = format!("{job} {name}");
    match (role(), env::var(PASSES)) {
        (None, _) => {
            let note = |what: &str, each| record(&format!("{job} {what}"), name, each, Unit::Count);
            note("allocations", allocations(allocator, pass) as f64 / items as f64);
            instructions(&own_role, items).inspect(|&each| note("instructions", each));
        }
        (Some(role), Ok(passes)) if role == own_role => {
            (0..passes.parse().expect("the parent wrote a number")).for_each(|_: usize| pass());
        }
        _ => {}
    }
}

/// How many instructions each of the `items` in a pass of `role` takes, or `None` without valgrind.
/// The probe runs under callgrind for one pass and for many, so that all else cancels out.
fn instructions(role: &str, items: usize) -> Option<f64> {
    let count = |passes: usize| {
        let output = Command::new("valgrind")
            .args(["--tool=callgrind", "--callgrind-out-file=/dev/null"])
            .arg(store::program())
            .env(ROLE, role)
            .env(PASSES, passes.to_string())
            .output()
            .ok()?;
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "callgrind failed: {log}");
        // A process that the probe forks reports too, and sooner.
        let (_, total) = log.rsplit_once("Collected : ").expect("callgrind gives a total");
        total.lines().next()?.parse::<f64>().ok()
    };
    // Starting a process varies by some hundreds of instructions, which the rounding then hides.
    let passes = (1_usize << 20).div_ceil(items);
    let each = (count(1 + passes)? - count(1)?) / (passes * items) as f64;
    assert!(each > 0.0, "the passes of {role:?} were not counted");
    Some((each * 100.0).round() / 100.0)
}
