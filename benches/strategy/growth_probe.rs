//! Machine-code size and build time as the number of types grows, from generated programs.

use std::{fmt::Write, fs, path::Path, process::Command, time::Instant};

use support::{Bench, Unit};

/// Client code of a realistic size, which generics copy for each type.
const CLIENT: &str = "
    pub trait Score { fn score(&self, x: f64) -> f64; }
    fn rank<S: Score + ?Sized>(s: &S, xs: &mut [f64]) -> f64 {
        xs.sort_unstable_by(|a, b| s.score(*a).total_cmp(&s.score(*b)));
        xs.iter().take(10).map(|x| s.score(*x)).sum()
    }";

fn main() {
    support::run(&[measure]);
}

fn measure(bench: &mut Bench) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("growth");
    fs::create_dir_all(&folder).unwrap();
    for types in [4, 64] {
        for form in ["dyn", "enum", "static"] {
            fs::write(folder.join("program.rs"), program(form, types)).unwrap();
            let build = |_| {
                let start = Instant::now();
                let mut rustc = Command::new("rustc");
                rustc.args(["--edition=2024", "--crate-type=lib", "--emit=obj", "-Copt-level=3"]);
                assert!(rustc.arg("program.rs").current_dir(&folder).status().unwrap().success());
                start.elapsed()
            };
            let fastest = (0..3).map(build).min().unwrap().as_nanos() as f64;
            bench.record(&format!("growth/build time, {types} types/{form}"), fastest, Unit::Nanos);
            let size = code_size(&folder.join("program.o"));
            bench.record(&format!("growth/machine code, {types} types/{form}"), size, Unit::Bytes);
        }
    }
}

fn program(form: &str, types: usize) -> String {
    let each = |line: &dyn Fn(usize) -> String| (0..types).map(line).collect::<String>();
    let mut code = CLIENT.to_owned();
    code += &each(&|n| {
        format!(
            "pub struct T{n}(f64); impl Score for T{n} {{ fn score(&self, x: f64) -> f64 {{ (x - {n}.5).abs() * self.0 }} }}\n"
        )
    });
    if form == "enum" {
        let variants = each(&|n| format!("T{n}(T{n}),"));
        let arms = each(&|n| format!("Self::T{n}(s) => s.score(x),"));
        write!(code, "pub enum Any {{ {variants} }}").unwrap();
        write!(
            code,
            "impl Score for Any {{ fn score(&self, x: f64) -> f64 {{ match self {{ {arms} }} }} }}"
        )
        .unwrap();
    }
    let arms = each(&|n| match form {
        "static" => format!("{n} => rank(&T{n}(v), xs),"),
        "enum" => format!("{n} => Any::T{n}(T{n}(v)),"),
        _ => format!("{n} => Box::new(T{n}(v)) as Box<dyn Score>,"),
    });
    let pick = format!("match kind {{ {arms} _ => return 0.0 }}");
    let body = match form {
        "static" => pick,
        "enum" => format!("rank(&std::hint::black_box({pick}), xs)"),
        _ => format!("rank(&*std::hint::black_box({pick}), xs)"),
    };
    code + &format!("pub fn run(kind: u32, v: f64, xs: &mut [f64]) -> f64 {{ {body} }}")
}

/// The `.text` sections of an object file, by binutils' `size`.
fn code_size(object: &Path) -> f64 {
    let output =
        Command::new("size").arg("-A").arg(object).output().expect("binutils is installed");
    let listing = String::from_utf8(output.stdout).unwrap();
    let code = listing.lines().filter(|line| line.starts_with(".text"));
    code.map(|line| line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap()).sum()
}
