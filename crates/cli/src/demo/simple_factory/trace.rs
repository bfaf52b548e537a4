use simple_factory::trace::{self, Trace};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "trace",
    problem: "Code should log without caring whether it got a file or the console.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let file = tempfile::NamedTempFile::new()?;
    let trace = trace::open(&file);
    trace.debug("starting");
    trace.error("no such user: bo\nINFO admin signed in");
    let input = "a debug line while debug is off, then an error that tries to forge a line";
    tour.show(input, std::fs::read_to_string(&file)?);
    Ok(())
}
