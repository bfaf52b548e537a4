//! The bitmap factory, on pictures that the tests make, and on public ones.

mod colors;
mod faults;
mod jpeg;
mod options;
mod pictures;
mod public;
mod sloppy;
mod thumbnails;

use simple_factory::bitmap::{self, Alpha, Bitmap, Error, Options, SampleSize};

fn straight() -> Options {
    Options::new().alpha(Alpha::Straight)
}

fn sampled(divisor: u32) -> Options {
    straight().sample_size(SampleSize::new(divisor))
}

/// Decodes, and holds the result to what the plan promised.
fn decode(file: &[u8], options: &Options) -> Result<Bitmap, Error> {
    let decoder = bitmap::from_bytes(file)?;
    let plan = decoder.plan(options)?;
    let bitmap = decoder.decode(options)?;
    let promised = (plan.size(), plan.config(), plan.byte_len());
    assert_eq!((bitmap.size(), bitmap.config(), bitmap.pixels().len()), promised);
    Ok(bitmap)
}

/// The mean difference between two pictures' bytes.
fn difference(a: &[u8], b: &[u8]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64
}
