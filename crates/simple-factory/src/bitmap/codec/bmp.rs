use image::{ImageDecoder, codecs::bmp::BmpDecoder};

use super::{Codec, Ending, Fault, Job, painting};
use crate::bitmap::{
    bounds::{Bounds, Format, Orientation},
    canvas::widen,
    input::Input,
    plan::Plan,
    units::Size,
};

pub(in crate::bitmap) struct Bmp(Bounds);

impl Bmp {
    pub(in crate::bitmap) fn new(input: &mut Input<'_>) -> Result<Self, Fault> {
        let decoder = BmpDecoder::new(input)?;
        let (width, height) = decoder.dimensions();
        Ok(Self(Bounds {
            format: Format::Bmp,
            stored: Size::new(width, height)?,
            orientation: Orientation::Upright,
            has_alpha: decoder.color_type().has_alpha(),
            is_gray: false,
        }))
    }
}

impl Codec for Bmp {
    fn bounds(&self) -> Bounds {
        self.0
    }

    fn memory(&self, plan: &Plan) -> u128 {
        painting(plan)
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let decoder = BmpDecoder::new(job.input)?;
        let channels = decoder.color_type().channel_count().into();
        job.canvas.paint(|pixels| {
            let len = pixels.len() * channels;
            let read = decoder.read_image(&mut pixels.as_flattened_mut()[..len]);
            widen(pixels, channels);
            read
        })??;
        Ok(Ending::Whole)
    }
}
