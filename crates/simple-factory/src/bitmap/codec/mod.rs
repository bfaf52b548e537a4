//! What the factory makes: one codec for each format, behind one small trait.

mod bmp;
mod gif;
mod jpeg;
mod png;
mod webp;

use std::panic::{self, AssertUnwindSafe};

pub(super) use self::{bmp::Bmp, gif::Gif, jpeg::Jpeg, png::Png, webp::WebP};
use super::{
    bounds::{Bounds, Format},
    canvas::Canvas,
    color::Inks,
    error::Error,
    input::Input,
    plan::Plan,
};

/// A picture's header, and the way on to its pixels.
pub(super) trait Codec: Send {
    fn bounds(&self) -> Bounds;

    /// The ICC profile that the file carries.
    fn profile(&self) -> Option<&[u8]> {
        None
    }

    /// Whether the file holds inks, which the codec turns into RGB with [`Job::inks`].
    fn is_cmyk(&self) -> bool {
        false
    }

    /// About how much memory the codec itself takes, besides the file's bytes.
    fn memory(&self, plan: &Plan) -> u128;

    /// Reads the file from its start. A failure leaves the rows so far on the canvas.
    fn decode(&self, job: Job<'_, '_, '_>) -> Result<Ending, Fault>;
}

pub(super) struct Job<'a, 'input, 'pixels> {
    pub(super) input: &'a mut Input<'input>,
    pub(super) canvas: &'a mut Canvas<'pixels>,
    /// By how much to divide each side. Above 1 for JPEG only.
    pub(super) divisor: u32,
    /// Whether what can be saved of a cut file is wanted.
    pub(super) partial: bool,
    pub(super) inks: &'a Inks,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    Whole,
    Cut,
}

/// Whatever a codec's crate reports.
pub(super) type Fault = Box<dyn std::error::Error + Send + Sync>;

/// Runs a codec, and turns its faults and its unwinding into typed errors.
pub(super) fn guarded<'a, T>(
    format: Format,
    input: &mut Input<'a>,
    codec: impl FnOnce(&mut Input<'a>) -> Result<T, Fault>,
) -> Result<T, Error> {
    // Nothing that a codec was writing is trusted after it has unwound.
    let cause = match panic::catch_unwind(AssertUnwindSafe(|| codec(input))) {
        Ok(Ok(value)) => return input.take_failure().map_or(Ok(value), Err),
        Ok(Err(fault)) => match fault.downcast::<Error>() {
            Ok(own) => return Err(*own),
            Err(fault) => fault.to_string(),
        },
        Err(payload) => payload.downcast().map_or("the codec gave up".to_owned(), |text| *text),
    };
    Err(match input.take_failure() {
        Some(failure) => failure,
        None if input.ran_out() => Error::Truncated(format),
        None => Error::Damaged { format, cause },
    })
}

/// The memory for [`Canvas::paint`].
fn painting(plan: &Plan) -> u128 {
    if plan.decoded == plan.averaged { 0 } else { u128::from(plan.decoded.area()) * 4 }
}
