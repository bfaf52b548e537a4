//! The web API that the client's two stops call.

use abstract_factory::rest::{Call, service};
use serde::{Deserialize, Serialize};

#[service]
pub(super) trait Shop {
    #[get("items/{id}")]
    fn price(&self, #[path] id: &str, #[query] page: Option<u32>) -> Call<u32>;

    #[post("orders")]
    fn order(&self, #[body] order: &Order) -> Call<Receipt>;
}

#[derive(Serialize, Deserialize)]
pub(super) struct Order {
    pub(super) item: String,
    pub(super) quantity: u32,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Receipt {
    pub(super) line: String,
    pub(super) yuan: u32,
}
