//! Running a program on a terminal of its own, and reading its screen.
#![allow(dead_code, reason = "the tests and the benchmark each use a part")]

use std::{
    io::{Read, Write},
    process::{Child, Output},
    sync::{Arc, mpsc},
    thread,
    time::{Duration, Instant},
};

use pty_process::{
    Size,
    blocking::{self, Command, Pty},
};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub(crate) struct Terminal {
    pty: Arc<Pty>,
    child: Option<Child>,
    output: mpsc::Receiver<Vec<u8>>,
    parser: vt100::Parser,
}

/// `patterns browse`, ready for its arguments.
pub(crate) fn browse() -> Command {
    Command::new(env!("CARGO_BIN_EXE_patterns")).arg("browse")
}

impl Terminal {
    /// Starts `command` on 80 columns and 12 lines.
    pub(crate) fn run(command: Command) -> Self {
        let (pty, pts) = blocking::open().unwrap();
        pty.resize(Size::new(12, 80)).unwrap();
        let (pty, child) = (Arc::new(pty), command.spawn(pts).unwrap());
        let (reader, (sender, output)) = (Arc::clone(&pty), mpsc::channel());
        thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(read @ 1..) = (&*reader).read(&mut bytes) {
                let _ = sender.send(bytes[..read].to_vec());
            }
        });
        Self { pty, child: Some(child), output, parser: vt100::Parser::new(12, 80, 0) }
    }

    pub(crate) fn child(&mut self) -> &mut Child {
        self.child.as_mut().unwrap()
    }

    pub(crate) fn press(&mut self, keys: &str) -> &mut Self {
        (&*self.pty).write_all(keys.as_bytes()).unwrap();
        self
    }

    pub(crate) fn resize(&mut self, lines: u16, columns: u16) -> &mut Self {
        self.pty.resize(Size::new(lines, columns)).unwrap();
        self
    }

    pub(crate) fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Waits until `text` is on the screen.
    #[track_caller]
    pub(crate) fn see(&mut self, text: &str) -> &mut Self {
        self.until(text, |screen| screen.contents().contains(text))
    }

    /// Waits until the screen is as `text` describes it.
    #[track_caller]
    pub(crate) fn until(&mut self, text: &str, is: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !is(self.screen()) {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(_) => panic!("{text:?} never appeared on:\n{}", self.screen().contents()),
            }
        }
        self
    }

    /// Waits for the program to end, and checks that it left the terminal as it found it.
    #[track_caller]
    pub(crate) fn finish(&mut self) -> Output {
        loop {
            match self.output.recv_timeout(PATIENCE) {
                Ok(bytes) => self.parser.process(&bytes),
                Err(mpsc::RecvTimeoutError::Disconnected) => break,
                Err(_) => panic!("it is still running:\n{}", self.screen().contents()),
            }
        }
        let screen = self.screen();
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        self.child.take().unwrap().wait_with_output().unwrap()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(mut child) = self.child.take() {
            let _ = (child.kill(), child.wait());
        }
    }
}
