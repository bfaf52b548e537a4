//! What a `Vec` can do besides `push`.

use super::{Batch, Error};
use crate::Strategy;

/// Each of these leaves the batch as if its strategies had been pushed in their new order. Like a
/// `Vec`'s, an edit takes time in proportion to the number of strategies that stand after it.
impl<Input: ?Sized, Output> Batch<Input, Output> {
    /// The strategy at `index`.
    pub fn get(
        &self,
        index: usize,
    ) -> Option<&(dyn Strategy<Input, Output = Output> + Send + Sync + 'static)> {
        let (group, position) = self.order.locate(index)?;
        Some(self.groups[group].get(position))
    }

    /// The strategies in order. Calling them one by one is far slower than applying the batch.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<
        Item = &(dyn Strategy<Input, Output = Output> + Send + Sync + 'static),
    > + ExactSizeIterator {
        (0..self.len()).map(|index| self.get(index).expect("the index is below the length"))
    }

    /// Adds a strategy at `index`, which may be the length, and moves the later ones up.
    pub fn insert<S>(&mut self, index: usize, mut strategy: S) -> Result<(), Error>
    where
        S: Strategy<Input, Output = Output> + Send + Sync + 'static,
    {
        if index > self.len() {
            return Err(Error::Index { index, len: self.len() });
        }
        if strategy.__unbox(self, index) {
            return Ok(());
        }
        let group = self.group_for::<S>();
        let later = self.order.split_off(index);
        let position = self.order.len_of(group);
        self.strategies(group).expect("groups are filed by their type").insert(position, strategy);
        self.order.extend([group].into_iter().chain(later));
        Ok(())
    }

    /// Takes out the strategy at `index`, and moves the later ones down. It is [`boxed`](crate::boxed).
    pub fn remove(
        &mut self,
        index: usize,
    ) -> Result<Box<dyn Strategy<Input, Output = Output> + Send + Sync>, Error> {
        let mut later = self.order.split_off(index).into_iter();
        let group = later.next().ok_or(Error::Index { index, len: self.len() })?;
        let removed = self.groups[group].remove(self.order.len_of(group));
        self.order.extend(later);
        Ok(removed)
    }

    /// Takes out the last strategy.
    pub fn pop(&mut self) -> Option<Box<dyn Strategy<Input, Output = Output> + Send + Sync>> {
        self.remove(self.len().checked_sub(1)?).ok()
    }

    /// Keeps the strategies that pass the test, which sees each once and in order.
    pub fn retain(&mut self, mut keep: impl FnMut(&dyn Strategy<Input, Output = Output>) -> bool) {
        // Every test runs before any edit, so one that panics leaves the batch whole.
        let verdicts = Vec::from_iter(self.iter().map(|strategy| keep(strategy)));
        let mut by_group = vec![Vec::new(); self.groups.len()];
        for (group, is_kept) in self.order.split_off(0).into_iter().zip(verdicts) {
            by_group[group].push(is_kept);
            self.order.extend(is_kept.then_some(group));
        }
        // Nothing is dropped until the batch is whole again, since a `Drop` may panic too.
        let groups = self.groups.iter_mut().zip(by_group);
        drop(Vec::from_iter(groups.map(|(group, own)| group.retain(&own))));
    }

    /// Keeps the first `len` strategies, and drops the rest.
    pub fn truncate(&mut self, len: usize) {
        self.order.split_off(len);
        let groups = self.groups.iter_mut().enumerate();
        drop(Vec::from_iter(groups.map(|(id, group)| group.truncate(self.order.len_of(id)))));
    }

    /// Drops every strategy.
    pub fn clear(&mut self) {
        *self = Self::new();
    }
}
