//! The sentence that says where the figures are from.

use std::{fs, process::Command, thread};

use crate::run::output;

pub(crate) fn describe() -> anyhow::Result<String> {
    let about = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = about.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or(std::env::consts::ARCH, |(_, model)| model.trim());
    let cores = thread::available_parallelism().map_or(1, usize::from);
    Ok(format!(
        "These figures are from {model} with {cores} cores{caches}, under {os}. They were built by \
         {compiler} in cargo's default `bench` profile, which has no LTO and no `target-cpu`.\n",
        caches = caches().map_or(String::new(), |sizes| format!(" (caches: {sizes})")),
        os = std::env::consts::OS,
        compiler = output(Command::new("rustc").arg("--version"))?.trim(),
    ))
}

/// The data caches that one core sees, as Linux describes them.
fn caches() -> Option<String> {
    let read = |index: u8, what: &str| {
        let text =
            fs::read_to_string(format!("/sys/devices/system/cpu/cpu0/cache/index{index}/{what}"));
        Some(text.ok()?.trim().replace('K', " KiB"))
    };
    let data =
        (0..8).filter(|&index| read(index, "type").is_some_and(|kind| kind != "Instruction"));
    let sizes =
        data.filter_map(|at| Some(format!("L{} {}", read(at, "level")?, read(at, "size")?)));
    Some(Vec::from_iter(sizes).join(", ")).filter(|sizes| !sizes.is_empty())
}
