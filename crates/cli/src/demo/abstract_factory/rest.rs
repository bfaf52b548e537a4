use abstract_factory::rest::{Client, http::header::CONTENT_TYPE};
use anyhow::Context;

use super::server;
use crate::demo::{
    shop::{Order, Receipt, Shop, ShopClient},
    tour::{Stop, Tour},
};

pub(super) const STOP: Stop = Stop {
    system: "rest",
    problem: "One web API, declared once, must be called in whichever format is chosen.",
    run: |tour| {
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(run(tour))
    },
};

async fn run(tour: &mut Tour) -> anyhow::Result<()> {
    let builder = Client::builder().base_url(server::serve().await?);
    let order = Order { item: "red mug".into(), quantity: 2 };
    for format in server::FORMATS {
        let call = ShopClient::new(builder.clone().converter(format).build()?).order(&order);
        let body = call.request()?.body().as_bytes().context("an order is not streamed")?;
        let sent = body.escape_ascii().to_string().replace("\\\"", "\"");

        let response = call.response().await?;
        let media_type = response.headers().get(CONTENT_TYPE).context("the shop labels replies")?;
        let got = format!("{} in {}", response.status(), media_type.to_str()?);
        let Receipt { line, yuan } = response.into_body()?;
        tour.show(
            format_args!("shop.order(..) on loopback, with .converter({format:?})"),
            format_args!("sent {sent}\ngot {got}: {line}, {yuan} yuan"),
        );
    }
    let shop = ShopClient::new(builder.converter(server::FORMATS[0]).build()?);
    tour.refuse(
        "an order for a blue mug",
        shop.order(&Order { item: "blue mug".into(), ..order }).await,
    )
}
