//! Runs a pattern's one-file example, and reads what it prints.
//!
//! An example is a plain program, so it runs in a process of its own. It prints a heading for each
//! form, with that form's results indented below it.

use std::{
    env,
    process::{Command, Stdio},
};

use anyhow::{Context, ensure};

const FORMS: [&str; 3] = ["static:", "enum:", "dyn:"];

pub(super) struct Printed {
    /// One section for each form. All have the same lines.
    pub(super) forms: Vec<Section>,
    pub(super) rest: Vec<Section>,
}

pub(super) struct Section {
    pub(super) heading: String,
    pub(super) lines: Vec<String>,
}

/// Fails if the example does, or if its forms disagree.
pub(super) fn run(pattern: &str) -> anyhow::Result<Printed> {
    let mut example = Command::new(env::current_exe()?);
    let output =
        example.args(["demo", "--as-example", pattern]).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "it ended with {}", output.status);
    read(&String::from_utf8(output.stdout)?)
}

fn read(text: &str) -> anyhow::Result<Printed> {
    let mut forms = Vec::<Section>::new();
    for line in text.lines() {
        match (line.strip_prefix("  "), forms.last_mut()) {
            (Some(result), Some(section)) => section.lines.push(result.to_owned()),
            _ => forms.push(Section { heading: line.to_owned(), lines: Vec::new() }),
        }
    }
    for (at, form) in FORMS.into_iter().enumerate() {
        let section = forms.get(at).filter(|section| section.heading.starts_with(form));
        let section = section.with_context(|| format!("it printed no heading {form:?}"))?;
        ensure!(section.lines == forms[0].lines, "its forms disagree at {:?}", section.heading);
    }
    Ok(Printed { rest: forms.split_off(FORMS.len()), forms })
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn forms_that_disagree_or_are_missing_fail_the_demo() {
        let error = |text| read(text).err().map(|error| error.to_string()).unwrap_or_default();
        assert_eq!(error("static: a\n  1\nenum: b\n  1\ndyn: c\n  1\nmore\n  2\n"), "");
        assert!(error("static: a\n  1\nenum: b\n  1\ndyn: c\n  2\n").contains("at \"dyn: c\""));
        assert!(error("static: a\n  1\ndyn: c\n  1\n").contains("no heading \"enum:\""));
    }
}
