//! A JPEG's header, which the codecs do not give cheaply.

use std::{
    collections::BTreeMap,
    io::{self, BufRead, Read},
};

use crate::bitmap::{bounds::Orientation, codec::Fault, units::Size};

pub(super) const END_OF_IMAGE: u8 = 0xd9;
pub(super) const START_OF_SCAN: u8 = 0xda;
const EXIF: u8 = 0xe1;
const PROFILE: u8 = 0xe2;
const ADOBE: u8 = 0xee;

pub(super) struct Header {
    pub(super) size: Size,
    pub(super) orientation: Orientation,
    pub(super) components: Vec<Component>,
    pub(super) progressive: bool,
    /// Whether one scan holds the whole picture, so that rows come out as the file is read.
    pub(super) single_scan: bool,
    /// Whether the components are luma and two chromas, as they nearly always are.
    pub(super) is_ycbcr: bool,
    pub(super) profile: Option<Vec<u8>>,
}

#[derive(Clone, Copy)]
pub(super) struct Component {
    pub(super) id: u8,
    /// How many blocks it has in each unit of an interleaved scan: 1 to 4 each way.
    pub(super) across: usize,
    pub(super) down: usize,
    /// Which table of divisors its coefficients were divided by.
    pub(super) quantizer: u8,
}

impl Header {
    /// Reads up to the first scan's data.
    pub(super) fn read(file: &mut impl BufRead) -> Result<Self, Fault> {
        let (mut frame, mut orientation, mut transform) = (None, None, None);
        let mut profile = BTreeMap::new();
        let scan = loop {
            let kind = next_marker(file)?;
            let body = body(kind, file)?;
            match kind {
                0xc0..=0xc2 if frame.is_some() => return Err("it has two frame headers".into()),
                0xc0..=0xc2 => frame = Some((kind == 0xc2, body)),
                0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf => {
                    return Err("it is lossless, hierarchical or arithmetic-coded".into());
                }
                EXIF if body.starts_with(b"Exif\0") => {
                    orientation.get_or_insert_with(|| Orientation::from_exif(&body));
                }
                // A large profile comes in numbered parts.
                PROFILE => {
                    if let Some([number, _, part @ ..]) = body.strip_prefix(b"ICC_PROFILE\0") {
                        profile.entry(*number).or_insert_with(|| part.to_vec());
                    }
                }
                ADOBE if body.starts_with(b"Adobe") => transform = body.get(11).copied(),
                END_OF_IMAGE => return Err("it has no picture".into()),
                START_OF_SCAN => break body,
                _ => {}
            }
        };

        let (progressive, frame) = frame.ok_or("it has no frame header")?;
        let [8, h1, h0, w1, w0, count @ (1 | 3 | 4), ref components @ ..] = frame[..] else {
            return Err("it is not 8-bit grey, colour or CMYK".into());
        };
        let components =
            Component::read_all(count, components).ok_or("its frame header is wrong")?;
        let side = |high, low| u32::from(u16::from_be_bytes([high, low]));
        let is_named_rgb = components.iter().map(|component| component.id).eq(*b"RGB");
        Ok(Self {
            size: Size::new(side(w1, w0), side(h1, h0))?,
            orientation: orientation.unwrap_or_default(),
            single_scan: !progressive && scan.first() == Some(&count),
            is_ycbcr: count == 3 && transform.map_or(!is_named_rgb, |code| code == 1),
            profile: (!profile.is_empty()).then(|| profile.into_values().flatten().collect()),
            progressive,
            components,
        })
    }

    /// The blocks across and down in one unit, of the component that has the most.
    pub(super) fn unit(&self) -> (usize, usize) {
        self.components.iter().fold((1, 1), |most, c| (most.0.max(c.across), most.1.max(c.down)))
    }

    /// How many units across and down cover the picture.
    pub(super) fn units(&self) -> (usize, usize) {
        let (Size { width, height }, (across, down)) = (self.size, self.unit());
        ((width as usize).div_ceil(8 * across), (height as usize).div_ceil(8 * down))
    }

    /// How many blocks across and down a component has in a scan of its own.
    pub(super) fn blocks(&self, component: Component) -> (usize, usize) {
        let (Size { width, height }, (across, down)) = (self.size, self.unit());
        (
            (width as usize * component.across).div_ceil(8 * across),
            (height as usize * component.down).div_ceil(8 * down),
        )
    }
}

impl Component {
    fn read_all(count: u8, bytes: &[u8]) -> Option<Vec<Self>> {
        let read = |&[id, sampling, quantizer]: &[u8; 3]| {
            let (across @ 1..=4, down @ 1..=4) = (sampling >> 4, sampling & 15) else {
                return None;
            };
            // A lone component has nothing to be sampled against.
            let (across, down) = if count == 1 { (1, 1) } else { (across.into(), down.into()) };
            Some(Self { id, across, down, quantizer })
        };
        bytes.as_chunks().0.get(..count.into())?.iter().map(read).collect()
    }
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
