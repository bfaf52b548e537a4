//! The forms of one factory, side by side on the same jobs.

use criterion::{Criterion, Throughput};

use super::turns;

type Pass = Box<dyn FnMut()>;

pub(crate) struct Form {
    pub(crate) name: &'static str,
    /// For each job, its name and one pass over the items.
    pub(crate) jobs: Vec<(&'static str, Pass)>,
}

/// Times each job under criterion, in the group `{system}/{job}`.
pub(crate) fn bench(c: &mut Criterion, system: &str, items: usize, mut forms: Vec<Form>) {
    for index in 0..forms[0].jobs.len() {
        let mut group = c.benchmark_group(format!("{system}/{}", forms[0].jobs[index].0));
        group.throughput(Throughput::Elements(items as u64));
        for form in &mut forms {
            group.bench_function(form.name, |b| b.iter(&mut form.jobs[index].1));
        }
    }
}

/// Times each job in turns of one pass, in the group `{system}/turns {job}`.
pub(crate) fn take_turns(system: &str, items: usize, mut forms: Vec<Form>) {
    let names: Vec<_> = forms.iter().map(|form| form.name).collect();
    for index in 0..forms[0].jobs.len() {
        let group = format!("{system}/turns {}", forms[0].jobs[index].0);
        turns::record(&group, &names, 500, items, |at| forms[at].jobs[index].1());
    }
}
