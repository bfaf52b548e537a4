//! Any of the supported encodings in, UTF-8 out.

use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_8};

use super::{Encoding, Note, encoding::guess};

pub(super) type Input<'a> = Box<dyn Read + Send + 'a>;

pub(super) const CHUNK: usize = 32 << 10;

/// Stands for bytes that could not be decoded. It is never valid UTF-8, so their line is refused
/// instead of being changed.
const MALFORMED: u8 = 0xff;

/// A stream that is being converted to UTF-8.
pub(super) struct Utf8<'a> {
    input: Input<'a>,
    /// `None` while all has been ASCII, which the unmarked encodings agree on. Deciding late
    /// reads a file rightly even when its first Chinese word is a million lines down.
    decoder: Option<Decoder>,
    raw: Vec<u8>,
    ended: bool,
    pub(super) is_live: bool,
    pub(super) notes: Vec<Note>,
}

impl<'a> Utf8<'a> {
    /// A byte-order mark overrules the `known` encoding.
    pub(super) fn new(input: Input<'a>, known: Option<Encoding>, is_live: bool) -> Self {
        let decoder = known.map(|encoding| encoding.0.new_decoder());
        Self { input, decoder, raw: Vec::new(), ended: false, is_live, notes: Vec::new() }
    }

    pub(super) fn has_ended(&self) -> bool {
        self.ended
    }

    /// Appends the next chunk to `out`.
    pub(super) fn read(&mut self, out: &mut Vec<u8>) -> io::Result<()> {
        self.raw.clear();
        self.fill()?;
        if self.decoder.is_none() && self.raw.is_ascii() {
            out.extend_from_slice(&self.raw);
            return Ok(());
        }
        let has_evidence = self.is_live && self.raw.last().is_some_and(u8::is_ascii);
        if self.decoder.is_none() && !self.ended && !has_evidence {
            // The evidence may have begun at the very end of the chunk.
            self.fill()?;
        }
        let decoder = self.decoder.get_or_insert_with(|| {
            let found = guess(&self.raw, self.ended);
            self.notes.extend((found != UTF_8).then_some(Note::Encoding(Encoding(found))));
            found.new_decoder_without_bom_handling()
        });
        let (mut rest, mut end) = (&self.raw[..], out.len());
        // No byte becomes more than three, and a few may be left from the last chunk.
        out.resize(end + rest.len() * 3 + 32, 0);
        loop {
            let (result, read, written) =
                decoder.decode_to_utf8_without_replacement(rest, &mut out[end..], self.ended);
            (rest, end) = (&rest[read..], end + written);
            if result == DecoderResult::InputEmpty {
                out.truncate(end);
                return Ok(());
            }
            out[end] = MALFORMED;
            end += 1;
        }
    }

    fn fill(&mut self) -> io::Result<()> {
        let read = read_some(&mut self.input, &mut self.raw, CHUNK, self.is_live);
        self.ended = !matches!(read, Ok(true));
        read.map(drop)
    }
}

/// Appends `limit` bytes, or as many as a live stream has ready, and says whether more may come.
pub(super) fn read_some(
    input: &mut Input<'_>,
    out: &mut Vec<u8>,
    limit: usize,
    is_live: bool,
) -> io::Result<bool> {
    if !is_live {
        out.reserve(limit);
        return Ok(input.take(limit as u64).read_to_end(out)? == limit);
    }
    let mut ready = vec![0; limit];
    loop {
        match input.read(&mut ready) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => {
                let bytes = &ready[..read?];
                out.extend_from_slice(bytes);
                return Ok(!bytes.is_empty());
            }
        }
    }
}
