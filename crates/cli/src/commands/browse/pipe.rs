//! Reading a stream that may pause, such as the output of `tail -f`.

use std::{
    collections::VecDeque,
    io::{self, Read},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

/// How long to gather what trickles in. A short read then means a real pause, so the format is
/// guessed from a fair sample, and rows are not stored one by one.
const GATHERING: Duration = Duration::from_millis(30);

const PIECE: usize = 64 << 10;

pub(super) struct Pipe<F> {
    pieces: Receiver<io::Result<Vec<u8>>>,
    gathered: VecDeque<u8>,
    failure: Option<io::Error>,
    before_waiting: F,
}

impl<F: FnMut()> Pipe<F> {
    /// Reads `input` on a thread of its own, since only a channel can be waited on for a while.
    pub(super) fn new(mut input: Box<dyn Read + Send>, before_waiting: F) -> Self {
        let (sender, pieces) = mpsc::sync_channel(4);
        thread::spawn(move || {
            let mut buffer = vec![0; PIECE];
            loop {
                let piece = match input.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                    read => read.map(|len| buffer[..len].to_vec()),
                };
                let has_failed = piece.is_err();
                if sender.send(piece).is_err() || has_failed {
                    return;
                }
            }
        });
        Self { pieces, gathered: VecDeque::new(), failure: None, before_waiting }
    }

    fn gather(&mut self) {
        (self.before_waiting)();
        let mut next = self.pieces.recv().ok();
        let deadline = Instant::now() + GATHERING;
        while let Some(piece) = next {
            match piece {
                Ok(bytes) => self.gathered.extend(bytes),
                Err(error) => self.failure = Some(error),
            }
            let left = deadline
                .checked_duration_since(Instant::now())
                .filter(|_| self.gathered.len() < PIECE);
            next = left.and_then(|left| self.pieces.recv_timeout(left).ok());
        }
        self.gathered.make_contiguous();
    }
}

impl<F: FnMut()> Read for Pipe<F> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.gathered.is_empty() {
            self.gather();
        }
        match self.failure.take_if(|_| self.gathered.is_empty()) {
            Some(error) => Err(error),
            None => self.gathered.read(buffer),
        }
    }
}
