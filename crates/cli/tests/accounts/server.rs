//! Processes that end with the test that started them.

use std::{
    env,
    io::{BufRead, BufReader, Lines},
    path::Path,
    process::{Child, ChildStdout, Command, Stdio},
};

use serde_json::Value;

/// A child that is killed, with no warning, when this is dropped.
pub(crate) struct Process {
    child: Child,
    lines: Lines<BufReader<ChildStdout>>,
}

impl Process {
    pub(crate) fn start(command: &mut Command) -> Self {
        let started = command.stdout(Stdio::piped()).spawn();
        let mut child =
            started.unwrap_or_else(|error| panic!("{:?}: {error}", command.get_program()));
        Self { lines: BufReader::new(child.stdout.take().unwrap()).lines(), child }
    }

    pub(crate) fn line(&mut self) -> String {
        self.lines.next().expect("the process has more to say").unwrap()
    }

    pub(crate) fn json(&mut self) -> Value {
        serde_json::from_str(&self.line()).unwrap()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub(crate) struct Server {
    pub(crate) url: String,
    pub(crate) families: Value,
    _process: Process,
}

/// `accounts serve` in `folder`. A developer's own credentials are kept from it.
pub(crate) fn serve(folder: &Path, args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_patterns"));
    for (name, _) in
        env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("PATTERNS_"))
    {
        command.env_remove(name);
    }
    command.current_dir(folder).args(["accounts", "serve", "--json"]).args(args);
    if !args.contains(&"--listen") {
        command.args(["--listen", "127.0.0.1:0"]);
    }
    command
}

impl Server {
    pub(crate) fn start(command: &mut Command) -> Self {
        let mut process = Process::start(command);
        let mut said = process.json();
        Self {
            url: said["url"].as_str().unwrap().into(),
            families: said["families"].take(),
            _process: process,
        }
    }

    pub(crate) fn sandbox(folder: &Path) -> Self {
        Self::start(&mut serve(folder, &["--sandbox"]))
    }
}
