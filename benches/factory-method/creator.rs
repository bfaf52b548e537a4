//! Direct construction against each form of creator, and a registry lookup.

#[path = "../support/mod.rs"]
mod support;

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use factory_method::{
    AnyCreator, Creator, DynCreator, Registry, TaipeiShop,
    beverage::{AnyBeverage, Beverage, Preferences, Topped},
};

const ITEMS: usize = 1024;

fn main() {
    support::run(&[forms]);
}

fn forms(c: &mut Criterion) {
    let (any, erased) = black_box((AnyCreator::Taipei, DynCreator::new(TaipeiShop)));
    form(c, "direct", |tea| Topped::new(tea, "tapioca pearls"));
    form(c, "static", |tea| TaipeiShop.create(tea));
    form(c, "enum", |tea| any.create(tea));
    form(c, "dyn", |tea| erased.create(tea));

    let mut registry = Registry::<_, AnyBeverage>::new();
    for branch in 0..16 {
        let shop = erased.clone();
        registry.register(&format!("branch {branch}"), move |tea| Ok(shop.create(tea))).unwrap();
    }
    let name = black_box("branch 4");
    form(c, "Registry", |tea| registry.create(name, tea).unwrap());
}

fn form<B: Beverage>(c: &mut Criterion, name: &str, create: impl Fn(AnyBeverage) -> B) {
    let mut rng = support::rng();
    let menu = [AnyBeverage::BlackTea, AnyBeverage::GreenTea];
    let teas: Vec<_> = (0..ITEMS).map(|_| menu[rng.usize(..2)]).collect();
    let mut made: Vec<B> = teas.iter().copied().map(&create).collect();
    let prepare = |made: &B| products::beverage::prepare(made, Preferences::default());
    assert_eq!(prepare(&made[0]), TaipeiShop.order(teas[0], Preferences::default()));

    let mut time = |job: &str, pass: &mut dyn FnMut()| {
        let mut group = c.benchmark_group(format!("creator/{job}"));
        group.throughput(Throughput::Elements(ITEMS as u64));
        group.bench_function(name, |b| b.iter(&mut *pass));
    };
    time("make", &mut || {
        made.clear();
        made.extend(black_box(&teas).iter().copied().map(&create));
        black_box(&made);
    });
    time("call", &mut || {
        // Not the length: both names have the same, and the loop would fold to a constant.
        let initial = |tea: &B| usize::from(tea.name().as_bytes()[0]);
        black_box(black_box(&made).iter().map(initial).sum::<usize>());
    });
    time("prepare", &mut || black_box(&made).iter().for_each(|tea| drop(black_box(prepare(tea)))));
}
