//! Making teas and calling them: directly, through each form of creator, and through a registry.

use std::{hint::black_box, rc::Rc};

use factory_method::{
    AnyCreator, Creator, DynCreator, Registry, TaipeiShop,
    beverage::{AnyBeverage, Beverage, Preferences, Topped},
};

use crate::support::{self, forms::Form};

pub(crate) const ITEMS: usize = 1 << 14;

pub(crate) fn all() -> Vec<Form> {
    let (any, erased) = black_box((AnyCreator::Taipei, DynCreator::new(TaipeiShop)));
    let mut registry = Registry::<_, AnyBeverage>::new();
    for branch in 0..16 {
        let shop = erased.clone();
        registry.register(&format!("branch {branch}"), move |tea| Ok(shop.create(tea))).unwrap();
    }
    let name = black_box("branch 4");
    vec![
        form("direct", |tea| Topped::new(tea, "tapioca pearls")),
        form("static", |tea| TaipeiShop.create(tea)),
        form("enum", move |tea| any.create(tea)),
        form("dyn", move |tea| erased.create(tea)),
        form("Registry", move |tea| registry.create(name, tea).unwrap()),
    ]
}

fn form<B: Beverage + 'static>(
    name: &'static str,
    create: impl Fn(AnyBeverage) -> B + 'static,
) -> Form {
    let mut rng = support::rng();
    let menu = [AnyBeverage::BlackTea, AnyBeverage::GreenTea];
    let teas: Vec<_> = (0..ITEMS).map(|_| menu[rng.usize(..2)]).collect();
    let ready: Rc<[B]> = teas.iter().copied().map(&create).collect();
    let prepare = |tea: &B| products::beverage::prepare(tea, Preferences::default());
    assert_eq!(prepare(&ready[0]), TaipeiShop.order(teas[0], Preferences::default()));

    let (mut made, named) = (Vec::with_capacity(ITEMS), Rc::clone(&ready));
    let make_all = move || {
        made.clear();
        made.extend(black_box(&teas).iter().copied().map(&create));
        black_box(&made);
    };
    let call_all = move || {
        // Not the length: both names have the same, and the loop would fold to a constant.
        let initial = |tea: &B| usize::from(tea.name().as_bytes()[0]);
        black_box(black_box(&named).iter().map(initial).sum::<usize>());
    };
    let prepare_all =
        move || black_box(&ready).iter().for_each(|tea| drop(black_box(prepare(tea))));
    Form {
        name,
        jobs: vec![
            ("make", Box::new(make_all)),
            ("call", Box::new(call_all)),
            ("prepare", Box::new(prepare_all)),
        ],
    }
}
