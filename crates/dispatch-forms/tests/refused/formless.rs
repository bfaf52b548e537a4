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

#[forms]
trait Source {
    type Events: Stream;
    fn open(&self) -> Self::Events;
}

impl Source for u8 {
    type Events = u8;
    fn open(&self) -> u8 {
        *self
    }
}

#[enum_form(Feed, Source)]
enum AnyFeed {
    Plain(u8),
    Boxed(Box<u8>),
}

fn main() {}
