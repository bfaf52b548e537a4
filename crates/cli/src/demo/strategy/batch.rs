use strategy::{Batch, from_fn};

use crate::demo::tour::{Stop, Tour};

pub(super) const STOP: Stop = Stop {
    system: "batch",
    problem: "Many rules of mixed types should share their virtual calls, and not make one each.",
    run,
};

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let percent_off = |percent: u32| from_fn(move |price: &u32| price * (100 - percent) / 100);
    let yuan_off = |yuan: u32| from_fn(move |price: &u32| price.saturating_sub(yuan));
    let mut offers = Batch::new();
    offers.push(percent_off(10));
    offers.push(yuan_off(30));
    offers.push(percent_off(25));

    let mut prices = [0; 3];
    offers.apply_into(&200, &mut prices)?;
    tour.show("200 yuan at 10% off, 30 yuan off and 25% off", format_args!("{prices:?}"));
    tour.show("the best of them", offers.fold(&200, u32::MAX, u32::min));
    let mut rows = [0; 6];
    offers.apply_many_into(&[100, 400], &mut rows)?;
    tour.show("each offer on 100 and 400 yuan", format_args!("{:?}", rows.as_chunks::<2>().0));
    tour.refuse("room for two results", offers.apply_into(&200, &mut prices[..2]))
}
