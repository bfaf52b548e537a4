//! A JPEG's scans, each with the tables that are in force for it.

use super::markers::{END_OF_IMAGE, Header, START_OF_SCAN};
use crate::bitmap::codec::Fault;

const HUFFMAN_TABLES: u8 = 0xc4;
const QUANTIZERS: u8 = 0xdb;
const RESTART_INTERVAL: u8 = 0xdd;

/// Each scan costs a pass over the picture, however few bytes it has. Encoders write about ten.
const MAX_SCANS: usize = 500;

pub(super) struct Outline<'a> {
    /// `None` if a scan or a table is unusual. Only libjpeg can then say what the file means.
    pub(super) scans: Option<Vec<Scan<'a>>>,
    /// The file, without whatever is cut or follows the picture.
    pub(super) usable: &'a [u8],
    pub(super) has_end_marker: bool,
}

pub(super) struct Scan<'a> {
    pub(super) members: Vec<Member<'a>>,
    /// The first and last coefficient that it holds, in zigzag order.
    pub(super) first: usize,
    pub(super) last: usize,
    /// Whether it adds one more bit to coefficients that an earlier scan began.
    pub(super) refines: bool,
    /// The lowest bit that it holds.
    pub(super) shift: u8,
    /// How many units stand between restart markers, or 0 if there are none.
    pub(super) interval: usize,
    pub(super) data: &'a [u8],
}

/// One component's part in a scan.
pub(super) struct Member<'a> {
    pub(super) component: usize,
    /// Huffman tables as the file has them. One that the scan does not use is empty.
    pub(super) dc: &'a [u8],
    pub(super) ac: &'a [u8],
    /// In zigzag order.
    pub(super) divisors: [u16; 64],
}

#[derive(Default)]
struct Tables<'a> {
    /// For DC terms, and for AC terms.
    huffman: [[Option<&'a [u8]>; 4]; 2],
    quantizers: [Option<[u16; 64]>; 4],
    interval: usize,
}

impl<'a> Outline<'a> {
    pub(super) fn read(header: &Header, file: &'a [u8]) -> Result<Self, Fault> {
        let (mut tables, mut scans, mut is_usual) = (Tables::default(), Vec::new(), true);
        let (mut rest, mut count) = (from_marker(file), 0);
        let (usable, has_end_marker) = loop {
            if rest.get(1) == Some(&END_OF_IMAGE) {
                break (file, true);
            }
            let Some((kind, body, after)) = segment(rest) else {
                break (&file[..file.len() - rest.len()], false);
            };
            rest = from_marker(after);
            let understood = match kind {
                START_OF_SCAN if count == MAX_SCANS => {
                    return Err(format!("it has over {MAX_SCANS} scans").into());
                }
                START_OF_SCAN => {
                    count += 1;
                    let data = &after[..after.len() - rest.len()];
                    tables.scan(header, body, data).map(|scan| scans.push(scan))
                }
                _ => tables.define(kind, body),
            };
            is_usual &= understood.is_some();
            // Whatever follows a scan that holds the whole picture is no part of it.
            if header.single_scan && count == 1 {
                let is_marked = rest.get(1) == Some(&END_OF_IMAGE);
                let end = file.len() - rest.len() + if is_marked { 2 } else { 0 };
                break (&file[..end], is_marked);
            }
        };
        Ok(Self { scans: is_usual.then_some(scans), usable, has_end_marker })
    }
}

impl<'a> Tables<'a> {
    fn define(&mut self, kind: u8, mut body: &'a [u8]) -> Option<()> {
        if kind == RESTART_INTERVAL {
            self.interval = u16::from_be_bytes(body.try_into().ok()?).into();
        }
        while let (HUFFMAN_TABLES | QUANTIZERS, Some(&name)) = (kind, body.split_off_first()) {
            let (class, slot) = (usize::from(name >> 4), usize::from(name & 15));
            if kind == HUFFMAN_TABLES {
                let symbols: usize = body.get(..16)?.iter().copied().map(usize::from).sum();
                *self.huffman.get_mut(class)?.get_mut(slot)? =
                    Some(body.split_off(..16 + symbols)?);
            } else {
                let width = if class == 0 { 1 } else { 2 };
                let table = body.split_off(..64 * width)?;
                let divisor = |at: usize| {
                    table[at * width..][..width].iter().fold(0, |n, &byte| n << 8 | u16::from(byte))
                };
                *self.quantizers.get_mut(slot)? = Some(std::array::from_fn(divisor));
            }
        }
        Some(())
    }

    fn scan(&self, header: &Header, body: &[u8], data: &'a [u8]) -> Option<Scan<'a>> {
        let [count @ 1..=4, ref names @ .., first, last, bits] = *body else { return None };
        let (first, last, bits) = if header.progressive { (first, last, bits) } else { (0, 63, 0) };
        let (refines, shift) = (bits >> 4 != 0, bits & 15);
        let is_band = if first == 0 { last == 0 } else { first <= last && last < 64 && count == 1 };
        if names.len() != usize::from(count) * 2 || header.progressive && !is_band || shift > 13 {
            return None;
        }
        let mut members: Vec<Member<'_>> = Vec::new();
        for &[id, slots] in names.as_chunks().0 {
            // Some encoders give every component the same id.
            let is_free = |at: &usize| members.iter().all(|member| member.component != *at);
            let component = (0..header.components.len())
                .find(|at| header.components[*at].id == id && is_free(at))?;
            let table = |class: usize, slot: u8, is_used: bool| match is_used {
                true => *self.huffman[class].get(usize::from(slot))?,
                false => Some(&[][..]),
            };
            members.push(Member {
                component,
                dc: table(0, slots >> 4, first == 0 && !refines)?,
                ac: table(1, slots & 15, last > 0)?,
                divisors: (*self
                    .quantizers
                    .get(usize::from(header.components[component].quantizer))?)?,
            });
        }
        let (first, last) = (first.into(), last.into());
        Some(Scan { members, first, last, refines, shift, interval: self.interval, data })
    }
}

/// What is left of `bytes` at their first marker. Stuffed bytes and restart markers do not count.
fn from_marker(bytes: &[u8]) -> &[u8] {
    let is_marker =
        |at: &usize| !matches!(bytes.get(at + 1), Some(0x00 | 0x01 | 0xd0..=0xd8 | 0xff));
    &bytes[memchr::memchr_iter(0xff, bytes).find(is_marker).unwrap_or(bytes.len())..]
}

/// The kind and the body of the segment that `bytes` start with, and what follows it.
fn segment(bytes: &[u8]) -> Option<(u8, &[u8], &[u8])> {
    let [_, kind, high, low, ref rest @ ..] = *bytes else { return None };
    let (body, after) =
        rest.split_at_checked(u16::from_be_bytes([high, low]).saturating_sub(2).into())?;
    Some((kind, body, after))
}
