use std::fmt;

use super::{
    bounds::Bounds,
    canvas::{Canvas, Pixel, zeroed},
    codec::{Codec, Ending, Job, guarded},
    color::{self, Inks},
    error::Error,
    finish,
    input::Input,
    options::{Alpha, Config, Options},
    pixels::Bitmap,
    plan::Plan,
    units::Density,
};

/// A picture whose header has been read, and whose pixels have not.
pub struct Decoder<'a> {
    input: Input<'a>,
    codec: Box<dyn Codec>,
    /// A resource's own density and its screen's, which stand in for any that the options lack.
    densities: (Option<Density>, Option<Density>),
}

impl<'a> Decoder<'a> {
    pub(super) fn new(input: Input<'a>, codec: Box<dyn Codec>) -> Self {
        Self { input, codec, densities: (None, None) }
    }

    pub(super) fn with_densities(self, bucket: Option<Density>, screen: Density) -> Self {
        Self { densities: (bucket, Some(screen)), ..self }
    }

    /// What the header says.
    pub fn bounds(&self) -> Bounds {
        self.codec.bounds()
    }

    /// The ICC colour profile that a JPEG, PNG or WebP carries.
    pub fn profile(&self) -> Option<&[u8]> {
        self.codec.profile()
    }

    /// What [`decode`](Self::decode) would produce, or the limit that it would break.
    pub fn plan(&self, options: &Options) -> Result<Plan, Error> {
        self.plan_with_room(options).map(|(plan, _)| plan)
    }

    /// Decodes into a new bitmap.
    pub fn decode(self, options: &Options) -> Result<Bitmap, Error> {
        let (plan, room) = self.plan_with_room(options)?;
        let mut bitmap = Bitmap::new(plan.size(), plan.config())?;
        self.fill(&plan, room, options, &mut bitmap)?;
        Ok(bitmap)
    }

    /// Decodes into the memory of `bitmap`, whatever its size and config were.
    ///
    /// If it is too small, or a limit is broken, it is untouched. If the file turns out to be
    /// damaged, it keeps its size and config but may have lost its pixels.
    pub fn decode_into(self, options: &Options, bitmap: &mut Bitmap) -> Result<(), Error> {
        let (plan, room) = self.plan_with_room(options)?;
        let (needed, capacity) = (plan.byte_len(), bitmap.capacity());
        if needed > capacity {
            return Err(Error::BitmapTooSmall { needed, capacity });
        }
        if plan.is_direct() {
            bitmap.buffer[..needed].fill(0);
        }
        self.fill(&plan, room, options, bitmap)
    }

    /// About how much memory decoding takes, besides the file's own bytes.
    pub(super) fn memory(&self, options: &Options) -> Result<u64, Error> {
        self.plan_with_room(options)
            .map(|(_, room)| options.max_bytes.min(isize::MAX as u64) - room)
    }

    /// The plan, and how much memory it leaves for the file's own bytes.
    fn plan_with_room(&self, options: &Options) -> Result<(Plan, u64), Error> {
        let options = Options {
            density: options.density.or(self.densities.0),
            target_density: options.target_density.or(self.densities.1),
            ..options.clone()
        };
        let plan = Plan::new(&self.bounds(), &options)?;
        let needed = u64::try_from(plan.memory() + self.codec.memory(&plan)).unwrap_or(u64::MAX);
        let limit = options.max_bytes.min(isize::MAX as u64);
        let room = limit.checked_sub(needed).ok_or(Error::TooMuchMemory { needed, limit })?;
        Ok((plan, room))
    }

    /// `bitmap` is large enough and, if the plan is direct, blank.
    fn fill(
        mut self,
        plan: &Plan,
        room: u64,
        options: &Options,
        bitmap: &mut Bitmap,
    ) -> Result<(), Error> {
        let out = &mut bitmap.buffer[..plan.byte_len()];
        let mut between = zeroed(if plan.is_direct() { 0 } else { plan.averaged.area() })?;
        let averaged = if plan.is_direct() { out.as_chunks_mut().0 } else { &mut between[..] };
        let is_cmyk = self.codec.is_cmyk();
        let inks = Inks::new(self.profile().filter(|_| is_cmyk && options.srgb));
        let partial = self.read_pixels(plan, room, options, &inks, averaged)? == Ending::Cut;

        let to_srgb = |pixels: &mut [Pixel]| match self.profile() {
            None => true,
            Some(_) if is_cmyk => inks.has_profile(),
            Some(profile) => options.srgb && color::to_srgb(profile, pixels),
        };
        let has_alpha = plan.config == Config::Rgba8888 && (self.bounds().has_alpha || partial);
        if plan.is_direct() {
            bitmap.is_srgb = to_srgb(out.as_chunks_mut().0);
        } else {
            let mut filtered = finish::filter(between, plan, has_alpha)?;
            bitmap.is_srgb = to_srgb(&mut filtered);
            finish::pack(&filtered, plan, options.dither, out);
        }
        if has_alpha && options.alpha == Alpha::Premultiplied {
            finish::premultiply(out.as_chunks_mut().0);
        }
        (bitmap.size, bitmap.config, bitmap.density) = (plan.size(), plan.config, plan.density);
        (bitmap.alpha, bitmap.partial) = (has_alpha.then_some(options.alpha), partial);
        Ok(())
    }

    fn read_pixels(
        &mut self,
        plan: &Plan,
        room: u64,
        options: &Options,
        inks: &Inks,
        pixels: &mut [Pixel],
    ) -> Result<Ending, Error> {
        let Bounds { format, has_alpha, .. } = self.bounds();
        let mut canvas = Canvas::new(plan.decoded, plan.averaged, has_alpha, pixels)?;
        self.input.restart(room);
        let read = guarded(format, &mut self.input, |input| {
            let (divisor, partial) = (plan.divisor, options.partial);
            self.codec.decode(Job { input, canvas: &mut canvas, divisor, partial, inks })
        });
        canvas.finish();
        match read {
            Ok(Ending::Whole) => Ok(Ending::Whole),
            Ok(Ending::Cut) | Err(Error::Truncated(_)) if options.partial => Ok(Ending::Cut),
            Ok(Ending::Cut) => Err(Error::Truncated(format)),
            // The input knows only its own share of the limit.
            Err(Error::TooMuchMemory { needed, .. }) => {
                let limit = options.max_bytes;
                Err(Error::TooMuchMemory { needed: (limit - room).saturating_add(needed), limit })
            }
            Err(error) => Err(error),
        }
    }
}

impl fmt::Debug for Decoder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoder").field("bounds", &self.bounds()).finish_non_exhaustive()
    }
}
