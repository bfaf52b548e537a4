//! Pictures' headers and profiles, and our own JPEG codec.
#![no_main]

use simple_factory::bitmap::{self, Options, SampleSize, Size};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let options = Options::new().max_pixels(1 << 16).partial(file.len().is_multiple_of(2));
    let sampled = |divisor| options.clone().sample_size(SampleSize::new(divisor));
    for options in [sampled(8), sampled(4), sampled(1).cover(Size::new(11, 7).unwrap())] {
        let Ok(decoder) = bitmap::from_bytes(file) else { return };
        let Ok(plan) = decoder.plan(&options) else { return };
        if let Ok(bitmap) = decoder.decode(&options) {
            assert_eq!((bitmap.size(), bitmap.pixels().len()), (plan.size(), plan.byte_len()));
        }
    }
});
