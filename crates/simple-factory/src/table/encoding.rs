//! Naming an encoding, and guessing one.

use std::{collections::BTreeSet, fmt, ops::RangeInclusive, str::FromStr};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, GB18030, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251,
    WINDOWS_1252,
};

use super::Error;

type Codec = &'static encoding_rs::Encoding;

/// With no more different characters than this, the detector has too little to go on.
const FEW: usize = 4;

/// A text encoding. It parses from its usual names, such as `utf-8`, `gbk`, `big5` and `cp1251`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(super) Codec);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let label = name.to_lowercase().replace('_', "-");
        let codec = match label.as_str() {
            "cp932" | "shiftjis" => Some(SHIFT_JIS),
            "cp936" => Some(GB18030),
            "cp949" => Some(EUC_KR),
            "cp950" => Some(BIG5),
            "latin-1" => Some(WINDOWS_1252),
            "utf16" | "utf16le" => Some(UTF_16LE),
            "utf16be" => Some(UTF_16BE),
            label => encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()),
        };
        codec.map(Self).ok_or_else(|| Error::UnknownEncoding(name.to_owned()))
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if self.0 == GB18030 { "GB18030" } else { self.0.name() })
    }
}

/// UTF-16, if zeros stand where it puts them.
pub(super) fn unmarked_utf16(head: &[u8]) -> Option<Codec> {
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

/// The likeliest encoding of `sample`, which may stop in the middle of a character.
///
/// A stray byte must cost its own line only, and not turn the whole file into another encoding.
pub(super) fn guess(sample: &[u8], is_whole: bool) -> Codec {
    if is_mostly_utf8(sample, is_whole) {
        return UTF_8;
    }
    let lines: Vec<_> = sample
        .split_inclusive(|byte| matches!(byte, b'\n' | b'\r'))
        .filter(|line| !line.is_ascii())
        .collect();
    let found = detect(&lines);
    if is_chinese(&lines, found) {
        return GB18030;
    } else if !found.is_single_byte() {
        return found;
    }
    let damaged = [GB18030, BIG5, SHIFT_JIS, EUC_KR, EUC_JP].into_iter().find(|&codec| {
        let sound = sound_lines(&lines, codec);
        sound.len() < lines.len() && sound.len() * 10 >= lines.len() * 9 && detect(&sound) == codec
    });
    let bytes: BTreeSet<_> = sample.iter().filter(|byte| !byte.is_ascii()).collect();
    // An accent or two in Latin words fit every Latin encoding, and this one is by far the commonest.
    let is_latin = !sample.windows(3).any(|bytes| bytes.iter().all(|byte| !byte.is_ascii()));
    // No language in Latin letters has words that are all accents.
    let is_foreign = |word: &[u8]| word.len() > 2 && word.iter().all(|&byte| byte >= 0xc0);
    let foreign = words(&lines).filter(|word| is_foreign(word)).count();
    damaged.unwrap_or(match found {
        _ if is_latin && bytes.len() < FEW => WINDOWS_1252,
        _ if found == WINDOWS_1252 && foreign * 2 > words(&lines).count() => WINDOWS_1251,
        _ => found,
    })
}

fn is_mostly_utf8(sample: &[u8], is_whole: bool) -> bool {
    let (mut good, mut bad) = (0, 0);
    let mut chunks = sample.utf8_chunks().peekable();
    while let Some(chunk) = chunks.next() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        let is_cut = !is_whole && chunks.peek().is_none();
        bad += usize::from(!chunk.invalid().is_empty() && !is_cut);
    }
    good >= bad * 3
}

/// Whether the text is everyday Chinese, of which the detector, which `found` otherwise, needs
/// more than a header or a lone 倍.
fn is_chinese(lines: &[&[u8]], found: Codec) -> bool {
    let sound = sound_lines(lines, GB18030);
    // Western text is often valid GB18030 too: an accented letter and the next make one character.
    // Everyday Chinese has both bytes outside ASCII, and seldom touches Latin letters.
    let (pure, mixed): (Vec<_>, Vec<_>) =
        words(&sound).partition(|word| word.len() % 2 == 0 && word.iter().all(|&byte| byte > 0xa0));
    let characters: BTreeSet<_> = pure.iter().flat_map(|word| word.chunks(2)).collect();
    let count =
        |leads: RangeInclusive<u8>| characters.iter().filter(|c| leads.contains(&c[0])).count();
    let (everyday, kana) = (count(0xa1..=0xa3) + count(0xb0..=0xd7), count(0xa4..=0xa5));
    let is_neighbour = (found == EUC_JP && kana > 0)
        || (found == EUC_KR && characters.len() > FEW && is_korean(&characters))
        || (found == BIG5 && !mixed.is_empty());
    sound.len() * 10 >= lines.len() * 9
        && pure.len() > mixed.len()
        && everyday * 5 >= characters.len() * 4
        && !is_neighbour
}

/// Chinese read as Korean gives syllables at random, and most of those are rare in real words.
fn is_korean(characters: &BTreeSet<&[u8]>) -> bool {
    let is_usual = |character: &&&[u8]| {
        let decoded = EUC_KR.decode_without_bom_handling(character).0.chars().next();
        let Some(syllable @ '가'..='힣') = decoded else { return character[0] <= 0xa3 };
        // Unicode orders the syllables by their first consonant, their vowel and their last.
        let index = u32::from(syllable) - u32::from('가');
        let is_doubled = matches!(index / 588, 1 | 4 | 8 | 10 | 13);
        let has_rare_vowel = matches!(index / 28 % 21, 3 | 10 | 15);
        !is_doubled && !has_rare_vowel && matches!(index % 28, 0 | 1 | 4 | 8 | 16 | 17 | 20 | 21)
    };
    characters.iter().filter(is_usual).count() * 4 > characters.len() * 3
}

/// The runs of letters that are not all ASCII.
fn words<'a>(lines: &[&'a [u8]]) -> impl Iterator<Item = &'a [u8]> {
    let is_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    let runs =
        lines.iter().flat_map(move |line| line.chunk_by(move |a, b| is_letter(a) == is_letter(b)));
    runs.filter(|word| !word.is_ascii())
}

fn sound_lines<'a>(lines: &[&'a [u8]], codec: Codec) -> Vec<&'a [u8]> {
    let is_sound = |line: &&[u8]| !codec.decode_without_bom_handling(line).1;
    lines.iter().copied().filter(is_sound).collect()
}

fn detect(lines: &[&[u8]]) -> Codec {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in lines {
        detector.feed(line, false);
    }
    Some(detector.guess(None, Utf8Detection::Deny)).filter(|&found| found != GBK).unwrap_or(GB18030)
}
