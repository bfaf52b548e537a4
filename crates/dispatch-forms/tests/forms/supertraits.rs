use std::{
    fmt::{self, Debug, Display},
    sync::Arc,
};

use dispatch_forms::{enum_form, forms};

use crate::block_on;

#[forms]
trait Named: Debug {
    fn name(&self) -> String;
}

#[forms]
trait Service<Request>: Named {
    type Error;
    async fn call(&self, request: Request) -> Result<u32, Self::Error>;
}

#[forms(dyn = DynPlugin)]
trait Plugin: Service<u32> + Named + Clone + Send + 'static {
    fn explain(&self, error: Self::Error) -> String;
}

#[derive(Clone, Debug)]
struct Scale<const N: u32>;

impl<const N: u32> Named for Scale<N> {
    fn name(&self) -> String {
        format!("times {N}")
    }
}

impl<const N: u32> Service<u32> for Scale<N> {
    type Error = u32;
    async fn call(&self, request: u32) -> Result<u32, u32> {
        request.checked_mul(N).ok_or(request)
    }
}

impl<const N: u32> Plugin for Scale<N> {
    fn explain(&self, error: u32) -> String {
        format!("{error} is too large")
    }
}

#[enum_form(Named, Service<u32>)]
#[derive(Clone, Debug)]
#[enum_form(Plugin)]
enum AnyPlugin {
    Double(Scale<2>),
    Triple(Scale<3>),
}

#[test]
fn every_form_has_the_supertraits_too() {
    fn check(plugin: impl Plugin) {
        let plugin = [plugin].clone().into_iter().next().unwrap();
        assert_eq!(plugin.name(), "times 3");
        assert!(format!("{plugin:?}").contains("Scale"));
        assert_eq!(block_on(plugin.call(2)).ok(), Some(6));
        let error = block_on(plugin.call(u32::MAX)).err().unwrap();
        assert_eq!(plugin.explain(error), "4294967295 is too large");
    }
    check(Arc::new(Scale::<3>));
    check(AnyPlugin::from(Scale::<3>));
    check(DynPlugin::new(Scale::<3>));
}

#[test]
fn a_wrapper_forwards_standard_supertraits() {
    #[forms(dyn = DynFault)]
    trait Fault: std::error::Error + Display {
        fn code(&self) -> u8;
    }

    impl Fault for fmt::Error {
        fn code(&self) -> u8 {
            7
        }
    }

    #[forms(dyn = DynCursor)]
    trait Cursor: Iterator<Item = u8> {
        fn peek(&self) -> Option<Self::Item>;
    }

    impl Cursor for std::ops::Range<u8> {
        fn peek(&self) -> Option<u8> {
            self.clone().next()
        }
    }

    let fault = DynFault::new(fmt::Error);
    assert_eq!((fault.code(), fault.to_string()), (7, fmt::Error.to_string()));
    let cursor = DynCursor::new(1..4);
    assert_eq!((cursor.peek(), cursor.sum::<u8>()), (Some(1), 6));
}

#[test]
fn an_inherited_type_is_not_taken_for_its_namesake_in_another_trait() {
    #[forms]
    trait Reads {
        type Error;
        fn check(&self) -> Option<Self::Error> {
            None
        }
    }

    #[forms]
    trait Writes {
        type Error;
    }

    #[forms]
    trait Flush: Writes {
        fn flush(&self) -> Self::Error;
    }

    impl Reads for u8 {
        type Error = ();
    }

    impl Writes for u8 {
        type Error = u8;
    }

    impl Flush for u8 {
        fn flush(&self) -> u8 {
            *self
        }
    }

    #[enum_form(Reads, Writes, Flush)]
    enum AnyPort {
        Number(u8),
    }

    assert_eq!((AnyPort::from(3).flush(), AnyPort::from(3).check()), (3, None));
}
