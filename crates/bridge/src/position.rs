//! The numbers that name a row, each with a type of its own.

macro_rules! index {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) usize);

        impl $name {
            /// Wraps an index. The first is 0.
            #[inline]
            pub const fn new(index: usize) -> Self {
                Self(index)
            }

            /// The bare index.
            #[inline]
            pub const fn get(self) -> usize {
                self.0
            }
        }
    };
}

index! {
    /// Where a row stands in a list: headers count, and rows filtered away do not.
    Position
}

index! {
    /// Where an item stands in the data, beneath any headers and filters.
    ///
    /// Edits take this type, so a list position cannot remove the wrong item.
    /// [`Adapter::data_position`](crate::Adapter::data_position) converts.
    ///
    /// ```compile_fail,E0308
    /// let teas = bridge::VecAdapter::new(["green"], bridge::Displayed);
    /// teas.remove(bridge::Position::new(0));
    /// ```
    DataPosition
}

/// What a row is known by, wherever it moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RowId {
    /// Keeps the ids of headers, footers and data apart, however they nest. Data has 0.
    space: u64,
    number: u64,
}

impl RowId {
    /// Wraps a number.
    #[inline]
    pub const fn new(number: u64) -> Self {
        Self { space: 0, number }
    }

    /// The number that the row's own adapter gave it.
    #[inline]
    pub const fn get(self) -> u64 {
        self.number
    }

    #[inline]
    pub(crate) const fn of_index(index: usize) -> Self {
        Self::new(index as u64)
    }

    /// This id as an adapter made of `parts` others gives it out. Part 0 leaves data ids alone.
    pub(crate) fn nested(self, part: usize, parts: usize) -> Self {
        Self { space: nest(self.space, part, parts), ..self }
    }

    /// Undoes [`Self::nested`].
    pub(crate) fn unnested(self, parts: usize) -> (Self, usize) {
        (Self { space: self.space / parts as u64, ..self }, (self.space % parts as u64) as usize)
    }
}

/// A kind of row. A view is only ever recycled for a row of its own kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ViewType(u64);

impl ViewType {
    /// Wraps a number. Types need not be consecutive, or declared beforehand.
    #[inline]
    pub const fn new(number: u32) -> Self {
        Self(number as u64)
    }

    /// This type as an adapter or binder made of `parts` others gives it out.
    #[inline]
    pub(crate) fn nested(self, part: usize, parts: usize) -> Self {
        Self(nest(self.0, part, parts))
    }
}

#[inline]
fn nest(inner: u64, part: usize, parts: usize) -> u64 {
    inner.wrapping_mul(parts as u64).wrapping_add(part as u64)
}

/// A row that is selected or was clicked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub(crate) position: Position,
    pub(crate) id: Option<RowId>,
}

impl Row {
    /// Where it stands.
    pub fn position(self) -> Position {
        self.position
    }

    /// Its id, unless it has yet to load.
    pub fn id(self) -> Option<RowId> {
        self.id
    }
}
