use dispatch_forms::{enum_form, forms};

trait Stream {}

impl Stream for u8 {}

#[forms]
trait Feed {
    fn events(&self) -> impl Stream;
}

impl Feed for u8 {
    fn events(&self) -> impl Stream {
        *self
    }
}

#[enum_form(Feed)]
enum AnyFeed {
    Plain(u8),
    Boxed(Box<u8>),
}

fn main() {}
