use gif::{ColorOutput, DecodeOptions, Decoder, Frame};

use super::{Codec, Ending, Fault, Job, painting};
use crate::bitmap::{
    bounds::{Bounds, Format, Orientation},
    input::Input,
    plan::Plan,
    units::Size,
};

pub(in crate::bitmap) struct Gif(Bounds);

impl Gif {
    pub(in crate::bitmap) fn new(input: &mut Input<'_>) -> Result<Self, Fault> {
        let (decoder, frame) = first_frame(input)?;
        // As in browsers, a first frame that overhangs the screen enlarges it.
        let side = |screen: u16, start: u16, len: u16| {
            (u32::from(start) + u32::from(len)).max(screen.into())
        };
        let stored = Size::new(
            side(decoder.width(), frame.left, frame.width),
            side(decoder.height(), frame.top, frame.height),
        )?;
        let fills_screen = Size::new(frame.width.into(), frame.height.into())? == stored;
        Ok(Self(Bounds {
            format: Format::Gif,
            stored,
            orientation: Orientation::Upright,
            has_alpha: frame.transparent.is_some() || !fills_screen,
            is_gray: false,
        }))
    }
}

impl Codec for Gif {
    fn bounds(&self) -> Bounds {
        self.0
    }

    fn memory(&self, plan: &Plan) -> u128 {
        painting(plan)
    }

    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault> {
        let (mut decoder, frame) = first_frame(job.input.forget())?;
        // An index beyond the palette is black.
        let mut palette = [[0, 0, 0, 255]; 256];
        for (entry, &[red, green, blue]) in palette.iter_mut().zip(decoder.palette()?.as_chunks().0)
        {
            *entry = [red, green, blue, 255];
        }
        frame.transparent.inspect(|&index| palette[usize::from(index)][3] = 0);

        let passes: &[_] =
            if frame.interlaced { &[(0, 8), (4, 8), (2, 4), (1, 2)] } else { &[(0, 1)] };
        let rows = passes.iter().flat_map(|&(first, step)| (first..frame.height).step_by(step));
        let mut indices = vec![0; frame.width.into()];
        job.canvas.paint(|pixels| {
            for y in rows {
                if !decoder.fill_buffer(&mut indices)? {
                    return Err("its first frame has too few pixels".into());
                }
                let start =
                    (usize::from(frame.top) + usize::from(y)) * self.0.stored.width as usize;
                for (pixel, &index) in
                    pixels[start + usize::from(frame.left)..].iter_mut().zip(&indices)
                {
                    *pixel = palette[usize::from(index)];
                }
            }
            Ok(Ending::Whole)
        })?
    }
}

fn first_frame<'a, 'b>(
    input: &'a mut Input<'b>,
) -> Result<(Decoder<&'a mut Input<'b>>, Frame<'static>), Fault> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::Indexed);
    options.allow_unknown_blocks(true);
    let mut decoder = options.read_info(input)?;
    let frame = decoder.next_frame_info()?.ok_or("it has no frame")?.clone();
    Ok((decoder, frame))
}
