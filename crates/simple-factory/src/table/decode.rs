//! Any of the supported encodings in, UTF-8 out.

use std::io::{self, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Decoder, DecoderResult, Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252,
};

pub(super) type Input<'a> = Box<dyn Read + Send + 'a>;

const CHUNK: usize = 32 << 10;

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
}

impl<'a> Utf8<'a> {
    pub(super) fn new(input: Input<'a>, marked: Option<&'static Encoding>) -> Self {
        let decoder = marked.map(Encoding::new_decoder_with_bom_removal);
        Self { input, decoder, raw: Vec::new(), ended: false }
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
        if self.decoder.is_none() && !self.ended {
            // The evidence may have begun at the very end of the chunk.
            self.fill()?;
        }
        let decoder = self
            .decoder
            .get_or_insert_with(|| guess(&self.raw, self.ended).new_decoder_without_bom_handling());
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
        self.raw.reserve(CHUNK);
        let read = self.input.by_ref().take(CHUNK as u64).read_to_end(&mut self.raw);
        self.ended = !matches!(read, Ok(CHUNK));
        read.map(drop)
    }
}

/// The encoding that a byte-order mark names, or UTF-16 if zeros stand where it puts them.
pub(super) fn marked_encoding(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return Some(encoding);
    }
    let (units, _) = head.as_chunks::<2>();
    let is_text = |byte: u8| byte >= b' ' || byte.is_ascii_whitespace();
    let ascii = |high: usize| units.iter().filter(|u| u[high] == 0 && is_text(u[1 - high])).count();
    match (ascii(1), ascii(0)) {
        _ if units.contains(&[0, 0]) => None,
        (little, big) if little > big * 4 && little * 8 >= units.len() => Some(UTF_16LE),
        (little, big) if big > little * 4 && big * 8 >= units.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Picks among UTF-8, GB18030 and Windows-1252.
fn guess(sample: &[u8], last: bool) -> &'static Encoding {
    // A stray byte must cost its own line only, and not turn the whole file into another encoding.
    let is_mostly = |encoding: &'static Encoding, odds: usize| {
        let mut text = String::with_capacity(sample.len() * 3 + 32);
        let _ =
            encoding.new_decoder_without_bom_handling().decode_to_string(sample, &mut text, last);
        let bad = text.matches(char::REPLACEMENT_CHARACTER).count();
        text.chars().filter(|c| !c.is_ascii()).count() >= bad * odds
    };
    if is_mostly(UTF_8, 3) {
        UTF_8
    } else if is_mostly(GB18030, 20) && looks_chinese(sample) {
        GB18030
    } else {
        WINDOWS_1252
    }
}

/// Western text is often valid GB18030 too: an accented letter and the next make one character.
fn looks_chinese(sample: &[u8]) -> bool {
    // Everyday Chinese characters have both bytes outside ASCII, and seldom touch Latin letters.
    // That settles samples too short for the detector, such as a lone 倍.
    let runs = || sample.chunk_by(|a, b| is_letter(*a) == is_letter(*b)).filter(|r| !r.is_ascii());
    let pure = runs().filter(|run| run.len() % 2 == 0 && run.iter().all(|&byte| byte > 0xa0));
    if pure.count() * 2 > runs().count() {
        return true;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    !detector.guess(None, Utf8Detection::Deny).is_single_byte()
}

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || !byte.is_ascii()
}
