//! The cache of GL state. It drops redundant calls, and in a scope it remembers the host's value of
//! each piece of state just before that is first changed.

mod defaults;
mod slot;

use super::context::{Feature, Gl};
use super::draw::Raster;
pub(super) use slot::{Slot, SlotValue, floats, value};

#[derive(Clone, Copy, Default)]
struct CachedValue {
    value: SlotValue,
    /// The value is known if this is the cache's epoch.
    epoch: u64,
}

pub(crate) struct Cache {
    /// Row 0, which holds the slots that have no index.
    singles: [CachedValue; Slot::SINGLES],
    rows: [Vec<CachedValue>; Slot::ROWS - 1],
    /// The slots that are looked up by a GL enumerant, sorted by that.
    sparse: Vec<(usize, CachedValue)>,
    epoch: u64,
    saving: bool,
    /// The host's values, in the order in which they were first touched.
    saved: Vec<(Slot, SlotValue)>,
    /// The target and `DrawState` that the fixed-function state stands at, if it is a draw's.
    pub(super) raster: Option<Raster>,
    /// Whether the state that glowline has no setting for is at its defaults.
    pub(super) neutral: bool,
}

impl Default for Cache {
    fn default() -> Self {
        Cache {
            singles: Default::default(),
            // With this capacity, a draw that is the first to blend or to cull allocates nothing.
            rows: std::array::from_fn(|_| Vec::with_capacity(16)),
            sparse: Vec::with_capacity(64),
            epoch: 1,
            saving: false,
            saved: Vec::new(),
            raster: None,
            neutral: false,
        }
    }
}

impl Cache {
    pub(super) fn forget(&mut self) {
        self.epoch += 1;
        self.raster = None;
        self.neutral = false;
    }

    pub(super) fn start_saving(&mut self) {
        self.forget();
        self.saving = true;
    }

    pub(super) fn stop_saving(&mut self) {
        self.forget();
        self.saving = false;
        self.saved.clear();
    }

    /// The epoch changes whenever calls may have been made behind the cache.
    pub(super) fn epoch(&self) -> u64 {
        self.epoch
    }

    pub(super) fn is_saving(&self) -> bool {
        self.saving
    }

    /// GL unbinds a deleted object, so the host must not get its name bound again.
    pub(super) fn unsave(&mut self, name: u32, holds: impl Fn(Slot) -> bool) {
        for (slot, value) in &mut self.saved {
            if value[0] == name && holds(*slot) {
                (value[0], value[1]) = (0, 0);
            }
        }
    }

    #[inline(always)]
    fn get(&self, slot: Slot) -> Option<&SlotValue> {
        let entry = match slot.position() {
            (Slot::SPARSE, index) => &self.sparse[self.find(index).ok()?].1,
            (0, index) => &self.singles[index],
            (row, index) => self.rows[row - 1].get(index)?,
        };
        (entry.epoch == self.epoch).then_some(&entry.value)
    }

    #[inline(always)]
    fn put(&mut self, slot: Slot, value: SlotValue) {
        let epoch = self.epoch;
        let entry = CachedValue { value, epoch };
        match slot.position() {
            (Slot::SPARSE, index) => match self.find(index) {
                Ok(at) => self.sparse[at].1 = entry,
                Err(at) => self.sparse.insert(at, (index, entry)),
            },
            (0, index) => self.singles[index] = entry,
            (row, index) => {
                let row = &mut self.rows[row - 1];
                if row.len() <= index {
                    row.resize(index + 1, CachedValue::default());
                }
                row[index] = entry;
            }
        }
    }

    fn find(&self, index: usize) -> Result<usize, usize> {
        self.sparse.binary_search_by_key(&index, |entry| entry.0)
    }
}

impl Gl<'_> {
    /// Brings one piece of state to `value`.
    #[inline(always)]
    pub(super) fn set(self, slot: Slot, value: SlotValue) {
        if !self.holds(slot, value) {
            self.change(slot, value);
        }
    }

    /// Like `set`, but makes the call whatever the cache says: for state that decides how far GL
    /// reaches from a pointer.
    pub(super) fn force(self, slot: Slot, value: SlotValue) {
        match self.holds(slot, value) {
            true => slot.apply(self, value),
            false => self.change(slot, value),
        }
    }

    /// Forgets all known state. Call it when GL calls may have been made behind the cache.
    pub(super) fn forget(self) {
        self.0.cache.borrow_mut().forget();
    }

    pub(super) fn switch(self, capability: u32, on: bool) {
        self.set(Slot::Enabled(capability), value([on.into()]));
    }

    /// Whether the slot is known to hold `value`.
    #[inline(always)]
    pub(super) fn holds(self, slot: Slot, value: SlotValue) -> bool {
        self.0.cache.borrow().get(slot) == Some(&value)
    }

    /// Sets a slot that holds an object for draws to read. Outside a scope nothing has to be saved, and
    /// draws do this often, so it takes the short way there.
    #[inline(always)]
    pub(super) fn bind(self, slot: Slot, key: SlotValue) {
        let mut cache = self.0.cache.borrow_mut();
        if (cache.get(slot)).is_some_and(|held| held[0] == key[0] && held[1] == key[1]) {
            return;
        }
        if cache.saving {
            drop(cache);
            return self.change(slot, key);
        }
        cache.put(slot, key);
        drop(cache);
        if let Slot::Texture(_, unit) = slot {
            self.set(Slot::ActiveTexture, value([unit]));
        }
        slot.rebind(self, key[0]);
    }

    fn change(self, slot: Slot, new: SlotValue) {
        // State that the call depends on, or changes in passing, is saved first and so restored last.
        match slot {
            Slot::Texture(_, unit) | Slot::LodBias(unit) => {
                self.set(Slot::ActiveTexture, value([unit]))
            }
            Slot::BufferAt(target, _) => _ = self.save(Slot::Buffer(target)),
            _ => {}
        }
        if self.save(slot) != Some(new) {
            slot.apply(self, new);
            let mut cache = self.0.cache.borrow_mut();
            cache.put(slot, new);
            if let Slot::BufferAt(target, _) = slot {
                cache.put(Slot::Buffer(target), value([new[0], new[1]]));
            }
            if !slot.is_binding() {
                cache.raster = None;
            }
        }
    }

    /// In a scope, records the slot's value if it is not known yet, and returns it.
    fn save(self, slot: Slot) -> Option<SlotValue> {
        let cache = self.0.cache.borrow();
        if !cache.saving || cache.get(slot).is_some() {
            return None;
        }
        drop(cache);
        if let Slot::Sampler(unit) = slot {
            // A unit of the compatibility profile has a bias that is added to its sampler's.
            if self.has(Feature::Compatibility) {
                self.set(Slot::LodBias(unit), value([]));
            }
            self.set(Slot::ActiveTexture, value([unit]));
        }
        let found = slot.query(self);
        let mut cache = self.0.cache.borrow_mut();
        cache.saved.push((slot, found));
        cache.put(slot, found);
        Some(found)
    }

    /// What the slot held when the scope opened.
    pub(super) fn host_value(self, slot: Slot) -> SlotValue {
        self.save(slot);
        let cache = self.0.cache.borrow();
        let saved = cache.saved.iter().find(|(saved, _)| *saved == slot);
        saved.map(|&(_, value)| value).unwrap_or_default()
    }

    /// Puts back all that was saved, last first.
    pub(super) fn restore(self) {
        self.0.cache.borrow_mut().saving = false;
        let next = || self.0.cache.borrow_mut().saved.pop();
        while let Some((slot, value)) = next() {
            self.set(slot, value);
        }
    }
}
