//! A JPEG's outline. The codecs give neither a cheap header nor any sign that a file was cut.

use std::io::{self, BufRead, Read};

use crate::bitmap::{bounds::Orientation, codec::Fault, units::Size};

const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
const EXIF: u8 = 0xe1;

/// Each scan costs a pass over the picture, however few bytes it has. Encoders write about ten.
const MAX_SCANS: usize = 500;

pub(super) struct Header {
    pub(super) size: Size,
    pub(super) orientation: Orientation,
    pub(super) components: Vec<Component>,
    pub(super) progressive: bool,
    /// Whether one scan holds the whole picture, so that rows come out as the file is read.
    pub(super) single_scan: bool,
}

pub(super) struct Component {
    id: u8,
    /// The horizontal factor in the high four bits, and the vertical one in the low.
    pub(super) sampling: u8,
}

/// How a file ends.
pub(super) enum End {
    Marked,
    /// With no end marker. Only the first `usable` bytes are of whole segments or scan data.
    Open {
        usable: usize,
        has_all_scans: bool,
    },
}

impl Header {
    /// Reads up to the first scan's data.
    pub(super) fn read(file: &mut impl BufRead) -> Result<Self, Fault> {
        let (mut frame, mut orientation) = (None, None);
        loop {
            match next_segment(file)? {
                (kind @ 0xc0..=0xc2, body) => frame = Some((kind == 0xc2, body)),
                (0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf, _) => {
                    return Err("it is lossless, hierarchical or arithmetic-coded".into());
                }
                (EXIF, body) if body.starts_with(b"Exif\0") => {
                    orientation.get_or_insert_with(|| Orientation::from_exif(&body));
                }
                (END_OF_IMAGE, _) => return Err("it has no picture".into()),
                (START_OF_SCAN, scan) => {
                    let (progressive, frame) = frame.ok_or("it has no frame header")?;
                    let [8, h1, h0, w1, w0, 1 | 3 | 4, ref components @ ..] = frame[..] else {
                        return Err("it is not 8-bit grey, colour or CMYK".into());
                    };
                    let side = |high, low| u32::from(u16::from_be_bytes([high, low]));
                    let components = components.as_chunks().0.iter();
                    let components: Vec<_> =
                        components.map(|&[id, sampling, _]| Component { id, sampling }).collect();
                    return Ok(Self {
                        size: Size::new(side(w1, w0), side(h1, h0))?,
                        orientation: orientation.unwrap_or_default(),
                        single_scan: !progressive && scan.first() == Some(&frame[5]),
                        progressive,
                        components,
                    });
                }
                _ => {}
            }
        }
    }

    /// Walks the whole `file`.
    pub(super) fn end(&self, file: &[u8]) -> Result<End, Fault> {
        // For each component, the coefficients that have had their last bit.
        let mut finished = vec![0_u64; self.components.len()];
        let (mut rest, mut scans) = (file, 0);
        loop {
            let Ok(kind) = next_marker(&mut rest) else {
                // A last 0xff is half of a marker.
                let usable = file.iter().rposition(|&byte| byte != 0xff).map_or(0, |last| last + 1);
                return Ok(End::Open { usable, has_all_scans: finished.iter().all(|&c| c == !0) });
            };
            let usable = file.len() - rest.len() - 2;
            match (kind, body(kind, &mut rest)) {
                (END_OF_IMAGE, _) => return Ok(End::Marked),
                (_, Err(_)) => return self.end(&file[..usable]),
                (START_OF_SCAN, Ok(_)) if scans == MAX_SCANS => {
                    return Err(format!("it has over {MAX_SCANS} scans").into());
                }
                (START_OF_SCAN, Ok(scan)) => {
                    scans += 1;
                    self.note_scan(&scan, &mut finished);
                }
                _ => {}
            }
        }
    }

    fn note_scan(&self, scan: &[u8], finished: &mut [u64]) {
        let [_, ref ids @ .., first, last, precision] = *scan else { return };
        let coefficients = match (self.progressive, precision & 0xf) {
            (false, _) => !0,
            (true, 0) => (first..=last.min(63)).fold(0, |bits, index| bits | 1 << index),
            (true, _) => 0,
        };
        for (component, finished) in self.components.iter().zip(finished) {
            if ids.iter().step_by(2).any(|&id| id == component.id) {
                *finished |= coefficients;
            }
        }
    }
}

fn next_segment(file: &mut impl BufRead) -> io::Result<(u8, Vec<u8>)> {
    let kind = next_marker(file)?;
    Ok((kind, body(kind, file)?))
}

/// Passes over scan data, with its stuffed bytes and restart markers, and over the start marker.
fn next_marker(file: &mut impl BufRead) -> io::Result<u8> {
    let mut kind = [0];
    while matches!(kind[0], 0x00 | 0x01 | 0xd0..=0xd8 | 0xff) {
        if kind[0] != 0xff {
            file.skip_until(0xff)?;
        }
        file.read_exact(&mut kind)?;
    }
    Ok(kind[0])
}

fn body(kind: u8, file: &mut impl Read) -> io::Result<Vec<u8>> {
    let mut len = [0; 2];
    if kind != END_OF_IMAGE {
        file.read_exact(&mut len)?;
    }
    let mut body = vec![0; u16::from_be_bytes(len).saturating_sub(2).into()];
    file.read_exact(&mut body)?;
    Ok(body)
}
