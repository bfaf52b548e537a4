mod fold;
mod group;
mod slots;

use std::{
    any::TypeId,
    collections::HashMap,
    fmt,
    hash::{BuildHasher, BuildHasherDefault, Hasher},
};

use self::{fold::Fold, group::Group};
use crate::Strategy;

/// Strategies of any types, applied to one input with one virtual call per type.
///
/// Each type is stored together and runs in a loop compiled for it alone. So strategies *run* type
/// by type, whichever order their results come in, and should not rely on one another's side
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
    /// In the order that their types were first pushed.
    groups: Vec<Group<Input, Output>>,
    group_of: HashMap<TypeId, usize, BuildHasherDefault<TypeIdHasher>>,
    /// By a byte of a type's hash, the group that it probably has. This spares most pushes the map.
    guesses: [u8; 256],
    len: usize,
}

impl<Input: ?Sized, Output> Batch<Input, Output> {
    /// Makes an empty batch, without allocating.
    pub fn new() -> Self {
        Self { groups: Vec::new(), group_of: HashMap::default(), guesses: [0; 256], len: 0 }
    }

    /// Adds a strategy. The time does not grow with the number of types.
    #[inline]
    pub fn push<S>(&mut self, strategy: S)
    where
        S: Strategy<Input, Output = Output> + Send + Sync + 'static,
    {
        let slot = self.len;
        self.len += 1;
        let key = usize::from(self.group_of.hasher().hash_one(TypeId::of::<S>()) as u8);
        let pushed = match self.groups.get_mut(usize::from(self.guesses[key])) {
            Some(group) => group.push(slot, strategy),
            None => Err(strategy),
        };
        if let Err(strategy) = pushed {
            self.push_by_map(key, slot, strategy);
        }
    }

    /// Applies every strategy, and writes the results in the order pushed.
    pub fn apply_into(&self, input: &Input, outputs: &mut [Output]) -> Result<(), Error> {
        self.check_length(outputs)?;
        self.groups.iter().for_each(|group| group.scatter(input, outputs));
        Ok(())
    }

    /// Applies every strategy, and writes the results in order of type, which is faster: first
    /// all of the type that was pushed first, in the order pushed, and so on.
    pub fn apply_by_type_into(&self, input: &Input, outputs: &mut [Output]) -> Result<(), Error> {
        self.check_length(outputs)?;
        self.groups.iter().fold(outputs, |rest, group| group.fill(input, rest));
        Ok(())
    }

    /// Applies every strategy, and folds the results in order of type.
    pub fn fold<T>(&self, input: &Input, init: T, step: impl FnMut(T, Output) -> T) -> T {
        let mut fold = Fold::new(init, step);
        self.groups.iter().for_each(|group| group.feed(input, &mut fold));
        fold.finish()
    }

    /// How many strategies the batch holds.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the batch holds no strategy.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Drops every strategy, and forgets the order of types.
    pub fn clear(&mut self) {
        *self = Self::new();
    }

    #[cold]
    fn push_by_map<S>(&mut self, key: usize, slot: usize, strategy: S)
    where
        S: Strategy<Input, Output = Output> + Send + Sync + 'static,
    {
        let index = *self.group_of.entry(TypeId::of::<S>()).or_insert_with(|| {
            self.groups.push(Group::new::<S>());
            self.groups.len() - 1
        });
        // Past 256 types this wraps, and is then only a wrong guess.
        self.guesses[key] = index as u8;
        let pushed = self.groups[index].push(slot, strategy);
        assert!(pushed.is_ok(), "groups are filed by their type");
    }

    fn check_length(&self, outputs: &[Output]) -> Result<(), Error> {
        match (self.len(), outputs.len()) {
            (strategies, outputs) if strategies == outputs => Ok(()),
            (strategies, outputs) => Err(Error::Length { strategies, outputs }),
        }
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
        f.debug_struct("Batch").field("len", &self.len).field("types", &self.groups.len()).finish()
    }
}

/// Why a [`Batch`] applied nothing.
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
