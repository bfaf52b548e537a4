use crate::position::DataPosition;

/// Something that an adapter or a binder cannot do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An edit named a place that the data does not have.
    #[error("position {} is past the end: the length is {len}", position.get())]
    OutOfRange {
        /// The place named.
        position: DataPosition,
        /// How many rows there are.
        len: usize,
    },
    /// No delegate takes an item, and there is no fallback.
    #[error("no delegate handles this {item}; add one, or a fallback")]
    NoDelegate {
        /// The name of the item's type.
        item: &'static str,
    },
    /// A [`PageSource`](crate::PageSource) failed. It holds the source's own message.
    #[error("cannot load: {0}")]
    Load(String),
}
