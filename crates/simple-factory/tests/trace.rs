//! What reaches a trace's file, and when.

use std::{env, fs, process, thread};

use simple_factory::trace::{self, AnyTrace, Trace};

fn lines_written_by(write: impl FnOnce(&AnyTrace)) -> Vec<String> {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "earlier\n").unwrap();
    write(&trace::open(&file));
    let text = fs::read_to_string(&file).unwrap();
    text.strip_prefix("earlier\n").expect("a trace appends").lines().map(Into::into).collect()
}

#[test]
fn debug_switches_while_running_and_errors_always_pass() {
    fn exercise(trace: impl Trace) {
        for on in [false, true, false] {
            trace.set_debug(on);
            trace.debug("d");
            trace.error("e");
        }
    }
    for lines in [
        lines_written_by(|trace| exercise(trace)),
        lines_written_by(|trace| exercise(Box::new(trace.clone()) as Box<dyn Trace>)),
    ] {
        assert_eq!(lines.iter().filter_map(|line| line.chars().last()).collect::<String>(), "edee");
    }
}

#[test]
fn a_span_reports_its_time_and_nothing_forges_a_line() {
    let lines = lines_written_by(|trace| {
        trace.set_debug(true);
        tracing::dispatcher::with_default(trace.dispatch(), || {
            let _span = tracing::debug_span!("job", name = %"a\nb").entered();
            trace.error("one\r\nERROR two\x1b[2J");
        });
    });
    assert_eq!(lines.len(), 2, "{lines:?}");
    assert!(lines[0].contains(r"one\r\nERROR two") && !lines[0].contains('\x1b'));
    assert!(lines[1].contains(r"job{name=a\nb}") && lines[1].contains("time.busy="));
}

#[test]
fn threads_never_mix_their_lines() {
    let messages = ["a", "b", "c", "d"].map(|letter| letter.repeat(9000));
    let lines = lines_written_by(|trace| {
        thread::scope(|scope| {
            for message in &messages {
                scope.spawn(move || (0..20).for_each(|_| trace.error(message)));
            }
        });
    });
    assert_eq!(lines.len(), 80);
    assert!(lines.iter().all(|line| messages.iter().any(|message| line.ends_with(message))));
}

#[test]
fn an_error_outlives_an_abort_and_a_bad_path_falls_back() {
    const NAME: &str = "an_error_outlives_an_abort_and_a_bad_path_falls_back";
    if let Some(path) = env::var_os(NAME) {
        let trace = trace::open(path);
        trace.error("last words");
        process::abort();
    }
    let folder = tempfile::tempdir().unwrap();
    let stderr_of_child = |name: &str| {
        let mut child = process::Command::new(env::current_exe().unwrap());
        child.arg(NAME).env(NAME, name).current_dir(&folder);
        String::from_utf8(child.output().unwrap().stderr).unwrap()
    };
    stderr_of_child("log");
    assert!(fs::read_to_string(folder.path().join("log")).unwrap().ends_with("last words\n"));
    let console = stderr_of_child("missing/log");
    assert!(console.contains("cannot open missing/log") && console.contains("last words"));
}
