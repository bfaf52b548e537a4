use dispatch_forms::{enum_form, forms};

struct Disk;
struct Memory;

#[forms]
trait Part {
    fn version() -> u8;
}

#[forms]
trait Store {
    type Part: Part;
}

#[forms]
trait Fallible {
    type Error;
}

impl Part for u8 {
    fn version() -> u8 {
        1
    }
}

impl Store for Disk {
    type Part = u8;
}

impl Store for Memory {
    type Part = u8;
}

impl Fallible for Disk {
    type Error = u8;
}

impl Fallible for Memory {
    type Error = char;
}

#[forms]
trait TakesBack {
    type Part: std::ops::Not;
    fn close(&self, part: Self::Part);
}

impl TakesBack for Disk {
    type Part = u8;
    fn close(&self, _: u8) {}
}

impl TakesBack for Memory {
    type Part = bool;
    fn close(&self, _: bool) {}
}

#[enum_form(Store, Fallible)]
enum Any {
    Disk,
    Memory,
}

#[enum_form(TakesBack)]
enum Other {
    Disk,
    Memory,
}

fn main() {}
