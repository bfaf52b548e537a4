use dispatch_forms::forms;

#[forms(dyn = DynReader)]
trait Reader {
    fn read(&self) -> u8;
}

#[forms(dyn = DynGeneric)]
trait Generic {
    fn put<T: ToString>(&self, value: T);
}

#[forms(dyn = DynHidden)]
trait Hidden {
    fn put(&self, value: impl ToString);
}

#[forms(dyn = DynSelfless)]
trait Selfless {
    fn version() -> u8;
}

#[forms(dyn = DynTakesBack)]
trait TakesBack {
    #[forms(dyn = DynReader)]
    type Reader: Reader;
    fn close(&self, reader: Self::Reader);
}

#[forms(dyn = DynLends)]
trait Lends {
    #[forms(dyn = DynReader)]
    type Reader: Reader;
    fn reader(&self) -> &Self::Reader;
}

#[forms(dyn = DynUnnamed)]
trait Unnamed {
    type Reader: Reader;
}

#[forms(dyn = DynConstant)]
trait Constant {
    const NAME: &'static str;
}

#[forms(dyn = DynShared, shared)]
trait Shared {
    fn reset(&mut self);
}

#[forms(dyn = DynCopied)]
trait Copied: Copy {}

#[forms(dyn = DynPinned)]
trait Pinned {
    fn poll(self: std::pin::Pin<&Self>);
}

#[forms(dyn = DynCounted)]
trait Counted {
    fn spawn(self: std::sync::Arc<Self>);
}

#[forms(dyn = DynTwoTraits)]
trait TwoTraits {
    fn items(&self) -> impl Iterator<Item = u8> + Clone;
}

#[forms(pointers = [Box, Arc])]
trait Mutable {
    fn reset(&mut self);
}

#[forms(dyn = DynBoth, shared, inline = 32)]
trait Both {}

#[forms(dyn = DynBorrows<'a>, inline = 32)]
trait Borrows {}

trait Plain {}

#[forms(dyn = DynSubtrait)]
trait Subtrait: Plain {}

#[forms(dynamic = Typo)]
trait Typo {}

#[forms]
struct NotATrait;

fn main() {}
