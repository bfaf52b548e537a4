use dispatch_forms::forms;

#[forms]
trait Job {
    fn id(&self) -> u8;
    fn finish(self) -> bool
    where
        Self: Sized,
    {
        false
    }
}

impl Job for u8 {
    fn id(&self) -> u8 {
        *self
    }
    fn finish(self) -> bool {
        true
    }
}

fn main() {
    // The default would give `false`.
    assert!(Job::finish(&1));
}
