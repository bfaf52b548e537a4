//! Counting instructions in the place of time.

use std::{
    env, fs,
    hint::black_box,
    path::PathBuf,
    process::{self, Command},
    sync::atomic::{AtomicUsize, Ordering},
};

/// The variable that has a benchmark count instructions. It needs valgrind.
pub const COUNT: &str = "PATTERNS_INSTRUCTIONS";

/// Set in the process that runs under callgrind, to where it writes its counts.
const DUMPS: &str = "PATTERNS_CALLGRIND_DUMPS";

/// Runs this benchmark again under callgrind, and ends as that run does.
#[allow(clippy::exit, reason = "the other process has done this one's work")]
pub(crate) fn enter_if_asked() {
    if env::var_os(COUNT).is_none() || is_counting() {
        return;
    }
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let (dumps, function) = (folder.path().join("count"), "support::callgrind::counted");
    let status = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", "--collect-atstart=no"])
        .args([format!("--toggle-collect={function}"), format!("--dump-after={function}")])
        .arg(format!("--callgrind-out-file={}", dumps.display()))
        .args(env::args_os())
        .env(DUMPS, dumps)
        .status();
    drop(folder);
    let status = status.inspect_err(|cause| eprintln!("{COUNT} needs valgrind: {cause}"));
    process::exit(status.ok().and_then(|status| status.code()).unwrap_or(1));
}

pub(crate) fn is_counting() -> bool {
    env::var_os(DUMPS).is_some()
}

/// How many instructions `work` takes.
pub(crate) fn instructions(work: &mut dyn FnMut()) -> f64 {
    static DUMPED: AtomicUsize = AtomicUsize::new(0);
    counted(work);
    let dumps = PathBuf::from(env::var_os(DUMPS).expect("this process is counting"));
    let number = DUMPED.fetch_add(1, Ordering::Relaxed) + 1;
    let dump = fs::read_to_string(dumps.with_extension(number.to_string()));
    let dump = dump.expect("callgrind writes a file as `counted` returns");
    let total = dump.lines().find_map(|line| line.strip_prefix("totals: ")?.parse().ok());
    total.expect("the file has a total")
}

#[inline(never)]
fn counted(work: &mut dyn FnMut()) {
    // Not a tail call, so that this function is still on the stack while `work` runs.
    black_box(&mut *work)();
    black_box(work);
}
