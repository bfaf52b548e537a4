use abstract_factory::rest::{Call, Client, Error};

use crate::demo::{
    shop::{Order, Receipt, Shop, ShopClient},
    tour::{Stop, Tour},
};

pub(super) const STOP: Stop = Stop {
    system: "service",
    problem: "A remote service should be an ordinary trait to its callers, and to their tests.",
    run,
};

struct FakeShop;

impl Shop for FakeShop {
    fn price(&self, _: &str, _: Option<u32>) -> Call<u32> {
        Call::ready(35)
    }

    fn order(&self, _: &Order) -> Call<Receipt> {
        Call::failed(Error::other("this fake takes no orders"))
    }
}

fn run(tour: &mut Tour) -> anyhow::Result<()> {
    // These calls are only inspected, so the host need not exist.
    let proxy = ShopClient::new(Client::builder().base_url("https://shop.test/v2/").build()?);
    let [proxy, fake]: [&dyn Shop; 2] = [&proxy, &FakeShop];
    for (id, page) in [("red mug", Some(2)), ("../admin?x=1", None)] {
        let call = proxy.price(id, page);
        let request = call.request()?;
        tour.show(
            format_args!("#[get(\"items/{{id}}\")] price({id:?}, {page:?})"),
            format_args!("{} {}", request.method(), request.uri()),
        );
    }
    tour.show(
        "the same dyn Shop, faked: price(\"red mug\", None)",
        fake.price("red mug", None).execute()?,
    );
    tour.refuse("price(\"..\", None)", proxy.price("..", None).request())
}
