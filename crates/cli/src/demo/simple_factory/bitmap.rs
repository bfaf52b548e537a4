use std::io::Cursor;

use image::{ImageFormat, Rgba, RgbaImage};
use simple_factory::bitmap::{self, Alpha, Options, SampleSize, Size};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "bitmap",
    problem: "A thumbnail should not cost the whole picture, whatever its format.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let stripes =
        RgbaImage::from_fn(240, 160, |x, _| Rgba([[255, 0, 0, 255], [0; 4]][x as usize % 2]));
    for format in [ImageFormat::Png, ImageFormat::Bmp] {
        let mut file = Vec::new();
        stripes.write_to(&mut Cursor::new(&mut file), format)?;
        let decoder = bitmap::from_bytes(&file)?;
        let bounds = decoder.bounds();
        let input = format!("{} bytes of red and clear stripes", file.len());
        let found = format!("{} {}", bounds.size(), bounds.format().mime());
        if format == ImageFormat::Png {
            let eighth = decoder
                .decode(&Options::new().sample_size(SampleSize::new(8)).alpha(Alpha::Straight))?;
            let (size, pixel) = (eighth.size(), &eighth.pixels()[..4]);
            tour.show(
                format_args!("{input}, at 1/8"),
                format_args!("{found} became {size}, averaged to {pixel:?}"),
            );
        } else {
            let size = decoder.decode(&Options::new().fit(Size::new(90, 90)?))?.size();
            tour.show(format_args!("{input}, within 90x90"), format_args!("{found} became {size}"));
            let half = bitmap::from_bytes(&file[..file.len() / 2])?;
            tour.refuse("the first half of them", half.decode(&Options::new()))?;
        }
    }
    Ok(())
}
