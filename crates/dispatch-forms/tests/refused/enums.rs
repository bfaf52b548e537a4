use dispatch_forms::{enum_form, forms};

struct Disk;
struct Memory;

#[forms]
trait Selfless {
    fn version() -> u8;
}

#[enum_form(Selfless)]
enum Any {
    Disk,
    Memory,
}

#[enum_form(Selfless)]
enum TwoFields {
    Both(Disk, Memory),
}

#[enum_form(Selfless)]
enum Empty {}

#[enum_form]
enum NoTrait {
    Disk,
}

trait Plain {}

#[enum_form(Plain)]
enum NoForms {
    Disk,
}

#[forms]
trait Counted {
    fn spawn(self: std::sync::Arc<Self>);
}

#[enum_form(Counted)]
enum NoArc {
    Disk,
}

fn main() {}
