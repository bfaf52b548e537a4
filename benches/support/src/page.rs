//! Checks a pattern's page against its one-file example, with `rustc` alone.

use std::{
    collections::BTreeSet,
    env, fs,
    io::Write,
    path::Path,
    process::{Command, Output, Stdio},
};

/// A pattern's page in `docs/`, and the example that it shows.
#[derive(Debug)]
pub struct Page {
    text: String,
    /// The source of the example.
    pub example: String,
}

impl Page {
    /// The page of the crate called `pattern`.
    pub fn of(pattern: &str) -> Self {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
        let read = |path: String| fs::read_to_string(root.join(path)).unwrap().replace('\r', "");
        let example = read(format!("crates/{pattern}/examples/{}.rs", pattern.replace('-', "_")));
        Self { text: read(format!("docs/{pattern}.md")), example }
    }

    /// Asserts that the page shows the example and what it prints, that each form prints what the
    /// page's problem does, and that each `compile_fail` block fails with the error that it names.
    pub fn assert_true(&self) {
        assert!(self.blocks("rust").any(|(_, code)| code == self.example), "the example differs");
        let printed = run(&self.example);
        assert!(self.blocks("text").any(|(_, text)| text == printed), "it prints:\n{printed}");

        let (_, problem) = self.blocks("rust").next().expect("the page opens with its problem");
        let expected = run(problem);
        assert!(!expected.is_empty(), "the problem prints nothing");
        for form in ["static:", "enum:", "dyn:"] {
            let below = printed.lines().skip_while(|line| !line.starts_with(form)).skip(1);
            let results = below.map_while(|line| line.strip_prefix("  "));
            assert_eq!(Vec::from_iter(results), Vec::from_iter(expected.lines()), "{form}");
        }

        for (error, code) in self.blocks("rust,compile_fail,") {
            assert_refused(code, error);
        }
    }

    /// Each fenced block whose label starts with `label`: the rest of its label, and its text.
    fn blocks(&self, label: &str) -> impl Iterator<Item = (&str, &str)> {
        let fenced = self.text.split("```").skip(1).step_by(2);
        fenced.filter_map(move |block| block.strip_prefix(label)?.split_once('\n'))
    }
}

/// Asserts that `code` fails to compile with `error`, such as `E0308`, and with no other. A stable
/// rustdoc accepts any failure of a `compile_fail` block.
pub fn assert_refused(code: &str, error: &str) {
    let folder = tempfile::tempdir().unwrap();
    let output = rustc(code, folder.path(), &["--crate-type=lib", "--error-format=short"]);
    let log = String::from_utf8_lossy(&output.stderr);
    let errors = log.lines().filter_map(|line| line.split_once(": error")?.1.split(':').next());
    assert_eq!(BTreeSet::from_iter(errors), [&*format!("[{error}]")].into(), "{log}");
}

fn run(code: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let built = rustc(code, folder.path(), &["--deny=warnings"]);
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let output = Command::new(folder.path().join("program")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn rustc(code: &str, folder: &Path, flags: &[&str]) -> Output {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.args(["-", "--crate-name=program", "--out-dir"]).arg(folder).args(flags);
    let mut rustc = rustc.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    rustc.stdin.take().unwrap().write_all(code.as_bytes()).unwrap();
    rustc.wait_with_output().unwrap()
}
