//! The views on screen, and those waiting to be used again.

use std::{collections::VecDeque, mem};

use crate::{
    adapter::Adapter,
    observer::Change,
    position::{Position, RowId, ViewType},
    row::{Face, RowView},
};

pub(super) struct Recycler<V> {
    /// In order of face and position.
    bound: VecDeque<Slot<V>>,
    pools: Vec<Pool<V>>,
    /// The most views that were bound at once, which no pool need exceed.
    most: usize,
}

pub(super) struct Slot<V> {
    pub(super) view: V,
    pub(super) id: Option<RowId>,
    pub(super) is_enabled: bool,
    key: (Face, Position),
    view_type: ViewType,
    /// The last width asked about, and the height at it.
    measured: Option<(u16, u16)>,
    is_used: bool,
}

struct Pool<V> {
    kind: (Face, ViewType),
    views: Vec<(Option<RowId>, V)>,
}

impl<V: RowView> Slot<V> {
    pub(super) fn height(&mut self, width: u16) -> u16 {
        self.measured.take_if(|(measured_at, _)| *measured_at != width);
        self.measured.get_or_insert_with(|| (width, self.view.height(width).max(1))).1
    }
}

impl<V> Recycler<V> {
    pub(super) fn new() -> Self {
        Self { bound: VecDeque::new(), pools: Vec::new(), most: 0 }
    }

    /// The row's view, which is bound now unless it already is.
    pub(super) fn slot(
        &mut self,
        adapter: &impl Adapter<View = V>,
        face: Face,
        position: Position,
    ) -> Option<&mut Slot<V>> {
        let key = (face, position);
        let index = match self.bound.binary_search_by_key(&key, |slot| slot.key) {
            Ok(index) => index,
            Err(index) => {
                let (id, view_type) = (adapter.id(position), adapter.view_type(position));
                let views = &mut Self::pool(&mut self.pools, (face, view_type)).views;
                let own = views.iter().rposition(|(last, _)| *last == id);
                let old = own.map(|at| views.remove(at)).or_else(|| views.pop()).map(|old| old.1);
                let view = match face {
                    Face::Normal => adapter.view(position, old),
                    Face::DropDown => adapter.drop_down_view(position, old),
                }?;
                let is_enabled = adapter.is_enabled(position);
                let slot =
                    Slot { view, id, is_enabled, key, view_type, measured: None, is_used: true };
                self.bound.insert(index, slot);
                index
            }
        };
        let slot = &mut self.bound[index];
        slot.is_used = true;
        Some(slot)
    }

    /// The id of a row on screen, which a paged adapter may have dropped since.
    pub(super) fn id(&self, position: Position) -> Option<RowId> {
        self.bound.iter().find(|slot| slot.key.1 == position)?.id
    }

    /// Pools the views that `change` has made stale.
    pub(super) fn unbind(&mut self, change: Change) {
        self.release(|slot| change >= Change::Changed || slot.id.is_none());
    }

    /// Pools the views that a pass of layout did not use, if there was one.
    pub(super) fn sweep(&mut self) {
        if self.bound.iter().any(|slot| slot.is_used) {
            self.release(|slot| !mem::take(&mut slot.is_used));
        }
    }

    fn release(&mut self, mut is_done: impl FnMut(&mut Slot<V>) -> bool) {
        self.most = self.most.max(self.bound.len());
        for _ in 0..self.bound.len() {
            let Some(mut slot) = self.bound.pop_front() else { break };
            if !is_done(&mut slot) {
                self.bound.push_back(slot);
                continue;
            }
            let pool = Self::pool(&mut self.pools, (slot.key.0, slot.view_type));
            if pool.views.len() < self.most {
                pool.views.push((slot.id, slot.view));
            }
        }
    }

    fn pool(pools: &mut Vec<Pool<V>>, kind: (Face, ViewType)) -> &mut Pool<V> {
        let index = pools.iter().position(|pool| pool.kind == kind).unwrap_or_else(|| {
            pools.push(Pool { kind, views: Vec::new() });
            pools.len() - 1
        });
        &mut pools[index]
    }
}
