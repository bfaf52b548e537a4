mod edit;
mod fold;
mod group;
mod loops;
mod many;
mod order;

use std::{
    any::TypeId,
    collections::HashMap,
    fmt,
    hash::{BuildHasher, BuildHasherDefault, Hasher},
};

use self::{
    fold::Fold,
    group::Group,
    order::{GroupId, Order},
};
use crate::Strategy;

/// Strategies of any types, applied with one virtual call for many of the same type.
///
/// Each type is stored together and runs in a loop compiled for it alone. So strategies do not *run*
/// in order, whichever order their results come in, and should not rely on one another's side
/// effects. Applying never allocates.
///
/// ```
/// use strategy::{Batch, Strategy, from_fn};
///
/// struct Scale(f64);
///
/// impl Strategy<f64> for Scale {
///     type Output = f64;
///
///     fn apply(&self, input: &f64) -> f64 {
///         input * self.0
///     }
/// }
///
/// let mut batch = Batch::<f64, f64>::new();
/// batch.push(Scale(2.0));
/// batch.push(from_fn(|input: &f64| input + 1.0));
/// batch.push(Scale(10.0));
///
/// let mut outputs = [0.0; 3];
/// batch.apply_into(&3.0, &mut outputs)?;
/// assert_eq!(outputs, [6.0, 4.0, 30.0]);
/// batch.apply_by_type_into(&3.0, &mut outputs)?;
/// assert_eq!(outputs, [6.0, 30.0, 4.0]);
/// assert_eq!(batch.fold(&3.0, 0.0, |sum, output| sum + output), 40.0);
/// # Ok::<(), strategy::Error>(())
/// ```
pub struct Batch<Input: ?Sized, Output> {
    groups: Vec<Box<dyn Group<Input, Output>>>,
    order: Order,
    group_of: HashMap<TypeId, GroupId, BuildHasherDefault<TypeIdHasher>>,
    /// By a byte of a type's hash, the group that it probably has. This spares most pushes the map.
    guesses: [u8; 256],
}

impl<Input: ?Sized, Output> Batch<Input, Output> {
    /// Makes an empty batch, without allocating.
    pub fn new() -> Self {
        let (order, group_of) = Default::default();
        Self { groups: Vec::new(), order, group_of, guesses: [0; 256] }
    }

    /// Adds a strategy at the end. One that is [`boxed`](crate::boxed) is taken out of its box.
    #[inline]
    pub fn push<S>(&mut self, mut strategy: S)
    where
        S: Strategy<Input, Output = Output> + Send + Sync + 'static,
    {
        if strategy.__unbox(self, self.len()) {
            return;
        }
        let guess = usize::from(*self.guess::<S>());
        match self.strategies(guess) {
            Some(strategies) => {
                strategies.push(strategy);
                self.order.push(guess);
            }
            None => self.push_by_map(strategy),
        }
    }

    /// Applies every strategy, and writes the results in the order pushed.
    pub fn apply_into(&self, input: &Input, outputs: &mut [Output]) -> Result<(), Error> {
        self.check_length(outputs)?;
        self.order
            .pieces()
            .for_each(|piece| self.groups[piece.group].scatter(&piece, input, outputs));
        Ok(())
    }

    /// Applies every strategy, and writes the results in order of type, which is faster: first
    /// all of the type that stands first, in the order pushed, and so on.
    pub fn apply_by_type_into(
        &self,
        input: &Input,
        mut outputs: &mut [Output],
    ) -> Result<(), Error> {
        self.check_length(outputs)?;
        for &group in self.order.groups() {
            let own;
            (own, outputs) = outputs.split_at_mut(self.order.len_of(group));
            self.groups[group].fill(input, own);
        }
        Ok(())
    }

    /// Applies every strategy, and folds the results in order of type.
    pub fn fold<T>(&self, input: &Input, init: T, step: impl FnMut(T, Output) -> T) -> T {
        let mut fold = Fold::new(init, step);
        self.order.groups().iter().for_each(|&group| self.groups[group].feed(input, &mut fold));
        fold.finish()
    }

    /// How many strategies the batch holds.
    pub fn len(&self) -> usize {
        self.order.len()
    }

    /// How many types its strategies are of. If that is fewer than you expect, some are hidden in an
    /// enum, an `Arc` or a box that [`boxed`](crate::boxed) did not make, and run no faster here.
    pub fn types(&self) -> usize {
        self.order.groups().len()
    }

    /// Whether the batch holds no strategy.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    fn guess<S: 'static>(&mut self) -> &mut u8 {
        &mut self.guesses[usize::from(self.group_of.hasher().hash_one(TypeId::of::<S>()) as u8)]
    }

    /// The strategies of `group`, if they are of type `S`.
    #[inline]
    fn strategies<S: 'static>(&mut self, group: GroupId) -> Option<&mut Vec<S>> {
        self.groups.get_mut(group)?.as_any().downcast_mut()
    }

    #[cold]
    fn push_by_map<S>(&mut self, strategy: S)
    where
        S: Strategy<Input, Output = Output> + Send + Sync + 'static,
    {
        let group = self.group_for::<S>();
        // Past 256 types this wraps, and is then only a wrong guess.
        *self.guess::<S>() = group as u8;
        self.strategies(group).expect("groups are filed by their type").push(strategy);
        self.order.push(group);
    }

    fn group_for<S>(&mut self) -> GroupId
    where
        S: Strategy<Input, Output = Output> + Send + Sync + 'static,
    {
        *self.group_of.entry(TypeId::of::<S>()).or_insert_with(|| {
            self.groups.push(Box::new(Vec::<S>::new()));
            self.order.add_group();
            self.groups.len() - 1
        })
    }

    fn check_length(&self, outputs: &[Output]) -> Result<(), Error> {
        match (self.len(), outputs.len()) {
            (strategies, outputs) if strategies == outputs => Ok(()),
            (strategies, outputs) => Err(Error::Length { strategies, outputs }),
        }
    }
}

impl<Input: ?Sized, Output, S> FromIterator<S> for Batch<Input, Output>
where
    S: Strategy<Input, Output = Output> + Send + Sync + 'static,
{
    fn from_iter<I: IntoIterator<Item = S>>(strategies: I) -> Self {
        let mut batch = Self::new();
        batch.extend(strategies);
        batch
    }
}

impl<Input: ?Sized, Output, S> Extend<S> for Batch<Input, Output>
where
    S: Strategy<Input, Output = Output> + Send + Sync + 'static,
{
    #[inline]
    fn extend<I: IntoIterator<Item = S>>(&mut self, strategies: I) {
        strategies.into_iter().for_each(|strategy| self.push(strategy));
    }
}

impl<Input: ?Sized, Output> Default for Batch<Input, Output> {
    fn default() -> Self {
        Self::new()
    }
}

impl<Input: ?Sized, Output> fmt::Debug for Batch<Input, Output> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch").field("len", &self.len()).field("types", &self.types()).finish()
    }
}

/// Why a [`Batch`] did nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The output slice does not have one place for each strategy.
    #[error("the batch has {strategies} strategies, but the output slice has {outputs} places")]
    Length {
        /// The batch's length.
        strategies: usize,
        /// The slice's length.
        outputs: usize,
    },
    /// The output slice does not have one place for each strategy and input.
    #[error(
        "{strategies} strategies on {inputs} inputs need {} places, but the output slice has {outputs}",
        *.strategies as u128 * *.inputs as u128
    )]
    Shape {
        /// The batch's length.
        strategies: usize,
        /// The number of inputs.
        inputs: usize,
        /// The slice's length.
        outputs: usize,
    },
    /// An index is past the end.
    #[error("index {index} is past the end of a batch of {len} strategies")]
    Index {
        /// The index that was given.
        index: usize,
        /// The batch's length.
        len: usize,
    },
}

/// A `TypeId` is a hash already, so hashing it again would only slow each push.
#[derive(Default)]
struct TypeIdHasher(u64);

impl Hasher for TypeIdHasher {
    #[inline]
    fn write_u64(&mut self, bits: u64) {
        self.0 ^= bits;
    }

    fn write(&mut self, bytes: &[u8]) {
        self.0 = bytes.iter().fold(self.0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte));
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
