use dispatch_forms::{enum_form, forms};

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

type Checked<T> = Result<T, ()>;

#[forms]
trait Settings {
    fn validate(self) -> Checked<Self>
    where
        Self: Sized,
    {
        Ok(self)
    }
}

impl Settings for u8 {
    fn validate(self) -> Checked<Self> {
        Err(())
    }
}

#[enum_form(Settings)]
enum AnySettings {
    Number(u8),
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
    // The defaults would fail both.
    assert!(Job::finish(&1));
    assert!(AnySettings::from(1).validate().is_err());
}
