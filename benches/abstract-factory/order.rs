//! The 1 KB body of the benchmarks that use serde.

use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Order {
    id: u64,
    customer: String,
    lines: Vec<Line>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    sku: String,
    title: String,
    quantity: u32,
    price: f64,
}

pub(crate) fn order() -> Order {
    let line = |n: u32| Line {
        sku: format!("MUG-{n:05}"),
        title: format!("Stoneware mug, glaze {n}"),
        quantity: n,
        price: f64::from(n) * 3.25,
    };
    Order { id: 90210, customer: "Corner shop".into(), lines: (1..13).map(line).collect() }
}
