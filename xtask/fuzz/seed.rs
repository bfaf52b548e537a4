//! Fills `corpus/` from the project's own tests: their string literals, and the pictures that they make.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../crates/simple-factory/tests/bitmap/pictures.rs"]
mod pictures;

use std::{fs, io, path::Path};

use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};
use proc_macro2::{TokenStream, TokenTree};

const TESTS: [(&str, &str); 7] = [
    ("history", "strategy/tests/lottery"),
    ("reply", "abstract-factory/tests/accounts"),
    ("table", "simple-factory/tests/table"),
    ("table", "strategy/tests/lottery"),
    ("template", "abstract-factory/tests/rest"),
    ("ticket", "products/tests"),
    ("ticket", "strategy/tests/lottery"),
];

fn main() -> io::Result<()> {
    let mut count = 0;
    let mut save = |target: &str, seed: &[u8]| {
        count += 1;
        fs::create_dir_all(format!("corpus/{target}"))?;
        fs::write(format!("corpus/{target}/{count}"), seed)
    };
    for (target, folder) in TESTS {
        for file in walkdir::WalkDir::new(Path::new("../../crates").join(folder)) {
            let path = file?.into_path();
            if path.extension().is_some_and(|extension| extension == "rs") {
                let tokens = fs::read_to_string(path)?.parse().expect("the tests are Rust");
                literals(tokens).iter().try_for_each(|seed| save(target, seed))?;
            }
        }
    }

    for picture in [pictures::slopes(8, 8), pictures::slopes(40, 24)] {
        pictures::every_format(&picture).iter().try_for_each(|(_, file)| save("picture", file))?;
        let mut file = pictures::jpeg(&picture, pictures::Jpeg::Gray, 6);
        save("picture", &file)?;
        // A restart interval, which the encoder cannot write.
        file.splice(2..2, *b"\xff\xdd\0\x04\0\x02");
        save("picture", &file)?;
    }
    let mut file = Vec::new();
    let mut encoder = PngEncoder::new(&mut file);
    let profile = moxcms::ColorProfile::new_display_p3().encode().expect("it is built in");
    encoder.set_icc_profile(profile.clone()).expect("a PNG can carry one");
    encoder.write_image(&[9; 12], 2, 2, ExtendedColorType::Rgb8).map_err(io::Error::other)?;
    save("picture", &file)?;
    // A JPEG's profile is not compressed, so a mutation reaches it.
    let mut file = pictures::jpeg(&pictures::slopes(8, 8), pictures::Jpeg::Baseline, 1);
    let len = (profile.len() as u16 + 16).to_be_bytes();
    file.splice(2..2, [&b"\xff\xe2"[..], &len, b"ICC_PROFILE\0\x01\x01", &profile].concat());
    save("picture", &file)
}

fn literals(tokens: TokenStream) -> Vec<Vec<u8>> {
    let of_token = |token| match token {
        TokenTree::Group(group) => literals(group.stream()),
        TokenTree::Literal(literal) => match syn::Lit::new(literal) {
            syn::Lit::Str(text) => vec![text.value().into_bytes()],
            syn::Lit::ByteStr(bytes) => vec![bytes.value()],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    tokens.into_iter().flat_map(of_token).collect()
}
