use png::{ColorType, InterlaceInfo, Reader, Transformations};

use super::{Codec, Ending, Fault, Job, painting};
use crate::bitmap::{
    bounds::{Bounds, Format, Orientation},
    canvas::{Pixel, widen, zeroed},
    input::Input,
    plan::Plan,
    units::Size,
};

pub(in crate::bitmap) struct Png {
    bounds: Bounds,
    interlaced: bool,
    profile: Option<Vec<u8>>,
}

impl Png {
    pub(in crate::bitmap) fn new(input: &mut Input<'_>) -> Result<Self, Fault> {
        let reader = reader(input)?;
        let (info, (colour, _)) = (reader.info(), reader.output_color_type());
        let bounds = Bounds {
            format: Format::Png,
            stored: Size::new(info.width, info.height)?,
            orientation: info
                .exif_metadata
                .as_deref()
                .map(Orientation::from_exif)
                .unwrap_or_default(),
            has_alpha: matches!(colour, ColorType::Rgba | ColorType::GrayscaleAlpha),
            is_gray: colour == ColorType::Grayscale,
        };
        let profile = info.icc_profile.as_deref().map(<[u8]>::to_vec);
        Ok(Self { bounds, interlaced: info.interlaced, profile })
    }
}

impl Codec for Png {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn profile(&self) -> Option<&[u8]> {
        self.profile.as_deref()
    }

    fn memory(&self, plan: &Plan) -> u128 {
        // A few rows, of up to eight bytes a pixel.
        u128::from(plan.decoded.width) * 32 + if self.interlaced { painting(plan) } else { 0 }
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let Size { width, height } = self.bounds.stored;
        let mut reader = reader(job.input.forget())?;
        let mut row: Vec<Pixel> = zeroed(width.into())?;
        let channels = reader.output_color_type().0.samples();
        if self.interlaced {
            // Splatting fills the gaps that the passes of a cut file would leave.
            let place =
                if job.partial { png::splat_interlaced_row } else { png::expand_interlaced_row };
            job.canvas.paint(|pixels| {
                for _ in 0..interlaced_rows(self.bounds.stored) {
                    let pass = reader.next_interlaced_row()?.ok_or("it has too few rows")?;
                    let InterlaceInfo::Adam7(position) = pass.interlace() else { break };
                    let row = &mut row[..pass.data().len() / channels];
                    row.as_flattened_mut()[..pass.data().len()].copy_from_slice(pass.data());
                    widen(row, channels);
                    place(
                        pixels.as_flattened_mut(),
                        width as usize * 4,
                        row.as_flattened(),
                        position,
                        32,
                    );
                }
                Ok::<_, Fault>(())
            })??;
        } else {
            for _ in 0..height {
                reader.read_row(row.as_flattened_mut())?.ok_or("it has too few rows")?;
                widen(&mut row, channels);
                job.canvas.push(&row);
            }
        }
        // This reads on to the pixels' last checksum. With every pixel here, a file may end sooner.
        let checked = reader.next_interlaced_row().map(drop);
        match checked {
            Err(fault) if !job.input.ran_out() => Err(fault.into()),
            _ => Ok(Ending::Whole),
        }
    }
}

/// How many rows the seven passes have together.
fn interlaced_rows(Size { width, height }: Size) -> u64 {
    let passes = [(0, 0, 8), (4, 0, 8), (0, 4, 8), (2, 0, 4), (0, 2, 4), (1, 0, 2), (0, 1, 2)];
    let rows = |(left, top, step): (u32, u32, u32)| {
        if width > left { height.saturating_sub(top).div_ceil(step).into() } else { 0_u64 }
    };
    passes.map(rows).iter().sum()
}

fn reader<'a, 'b>(input: &'a mut Input<'b>) -> Result<Reader<&'a mut Input<'b>>, Fault> {
    let mut decoder = png::Decoder::new(input);
    decoder.set_transformations(Transformations::normalize_to_color8());
    decoder.set_ignore_text_chunk(true);
    Ok(decoder.read_info()?)
}
