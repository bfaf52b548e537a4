//! The storage behind `inline` and `inline_futures`. `docs/dispatch-forms.md` says why it is
//! `dyn-utils`.

use core::{
    any::Any,
    fmt,
    marker::PhantomData,
    panic::{RefUnwindSafe, UnwindSafe},
};

use dyn_utils::{DynObject, object::DynTrait, storage::RawOrBox};

/// What is more strictly aligned is boxed.
const ALIGN: usize = 8;

/// A `dyn Future` of up to `BYTES`, or a box of a larger one.
pub type InlineFuture<Object, const BYTES: usize> = DynObject<Object, RawOrBox<BYTES, ALIGN>>;

/// A `dyn Any` of up to `BYTES`, or a box of a larger one.
pub struct Space<Object: DynTrait + ?Sized, const BYTES: usize>(
    DynObject<Object, RawOrBox<BYTES, ALIGN>>,
);

const MISMATCH: &str = "a wrapper makes its `Kind` and its `Space` from one type";

macro_rules! spaces {
    ($([$($marker:ident)*])*) => {$(
        #[allow(missing_docs)]
        impl<const BYTES: usize> Space<dyn Any $(+ $marker)*, BYTES> {
            #[inline]
            pub fn new<T: Any $(+ $marker)*>(contents: T) -> Self {
                Self(DynObject::new(contents))
            }

            #[inline]
            pub fn downcast_ref<T: Any>(&self) -> Option<&T> {
                self.0.downcast_ref()
            }

            #[inline]
            pub fn downcast_mut<T: Any>(&mut self) -> Option<&mut T> {
                self.0.downcast_mut()
            }

            #[inline]
            pub fn get<T: Any>(&self) -> &T {
                self.downcast_ref().expect(MISMATCH)
            }

            #[inline]
            pub fn get_mut<T: Any>(&mut self) -> &mut T {
                self.downcast_mut().expect(MISMATCH)
            }

            #[inline]
            pub fn take<T: Any>(self) -> T {
                self.0.downcast().ok().expect(MISMATCH)
            }
        }
    )*};
}

spaces!([] [Send] [Send Sync]);

// The contents are never pinned, and the wrapper's box has the other two only if the contents do.
impl<Object: DynTrait + ?Sized, const BYTES: usize> Unpin for Space<Object, BYTES> {}
impl<Object: DynTrait + ?Sized, const BYTES: usize> UnwindSafe for Space<Object, BYTES> {}
impl<Object: DynTrait + ?Sized, const BYTES: usize> RefUnwindSafe for Space<Object, BYTES> {}

impl<Object: DynTrait + ?Sized, const BYTES: usize> fmt::Debug for Space<Object, BYTES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Space").finish_non_exhaustive()
    }
}

/// Knows that a [`Space`] holds a `T`. It has no size, so a box of it is only a table of methods.
#[derive(Debug)]
pub struct Kind<T>(PhantomData<fn() -> T>);

impl<T> Kind<T> {
    #[allow(missing_docs, clippy::new_without_default)]
    #[inline]
    pub fn new() -> Self {
        Self(PhantomData)
    }
}
