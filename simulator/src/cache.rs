//! Enough of the Cortex-M7's two 16 KiB caches to show stale lines. Both are direct-mapped here.

const LINE_BYTES: usize = 32;
const LINES: usize = 512;
const WORDS_PER_LINE: usize = LINE_BYTES / 4;
pub(crate) const FETCHES_PER_LINE: usize = LINE_BYTES / 8;

pub(crate) fn line_start(address: u32) -> u32 {
    address & !(LINE_BYTES as u32 - 1)
}

/// Lines stay as they are while their cache is off.
#[derive(Debug, Default)]
struct Lines<T> {
    /// Each slot has a line's number and its contents. Empty until the first line comes.
    slots: Vec<Option<(usize, T)>>,
}

impl<T: Copy> Lines<T> {
    #[inline(always)]
    fn get(&self, address: usize) -> Option<&T> {
        let number = address / LINE_BYTES;
        match self.slots.get(number % LINES) {
            Some(Some((held, line))) if *held == number => Some(line),
            _ => None,
        }
    }

    fn slot_is_taken(&self, address: usize) -> bool {
        matches!(self.slots.get(address / LINE_BYTES % LINES), Some(Some(_)))
    }

    fn insert(&mut self, address: usize, line: T) {
        let number = address / LINE_BYTES;
        self.slots.resize(LINES, None);
        self.slots[number % LINES] = Some((number, line));
    }

    fn invalidate(&mut self, address: usize) {
        if let Some(slot) = self.slots.get_mut(address / LINE_BYTES % LINES) {
            *slot = None;
        }
    }
}

/// It holds flash only: SRAM is not cached.
#[derive(Debug, Default)]
pub(crate) struct DataCache {
    enabled: bool,
    lines: Lines<[u32; WORDS_PER_LINE]>,
}

impl DataCache {
    pub(crate) fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub(crate) fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
    }

    /// The word that holds this flash offset. A miss fills the line with `read_word`.
    pub(crate) fn read(&mut self, offset: usize, mut read_word: impl FnMut(usize) -> u32) -> u32 {
        let index = offset % LINE_BYTES / 4;
        if let Some(line) = self.lines.get(offset) {
            return line[index];
        }
        let start = offset - offset % LINE_BYTES;
        let line = std::array::from_fn(|word| read_word(start + 4 * word));
        self.lines.insert(offset, line);
        line[index]
    }

    pub(crate) fn invalidate(&mut self, address: u32) {
        self.lines.invalidate(address as usize);
    }

    pub(crate) fn invalidate_all(&mut self) {
        self.lines.slots.clear();
    }
}

/// It sees no writes, so it goes on giving old code until it is invalidated.
#[derive(Debug, Default)]
pub(crate) struct InstructionCache {
    enabled: bool,
    /// After a reset the real cache holds noise until this is done.
    was_invalidated: bool,
    lines: Lines<[u64; FETCHES_PER_LINE]>,
    generation: u64,
}

impl InstructionCache {
    pub(crate) fn reset(&mut self) {
        *self = InstructionCache {
            generation: self.generation + 1,
            ..InstructionCache::default()
        };
    }

    /// While this stays the same, a fetch that has hit hits again, and gives the same code.
    #[inline(always)]
    pub(crate) fn generation(&self) -> u64 {
        self.generation
    }

    #[inline(always)]
    pub(crate) fn is_enabled(&self) -> bool {
        self.enabled
    }

    pub(crate) fn set_enabled(&mut self, enabled: bool) {
        self.enabled = enabled;
        self.generation += 1;
    }

    pub(crate) fn was_invalidated(&self) -> bool {
        self.was_invalidated
    }

    /// The 64 bits at `address`, if their line is held.
    #[inline(always)]
    pub(crate) fn look_up(&self, address: u32) -> Option<u64> {
        let line = self.lines.get(address as usize)?;
        Some(line[fetch_index(address)])
    }

    /// Takes the line around `address`, and returns the 64 bits there.
    pub(crate) fn fill(&mut self, address: u32, line: [u64; FETCHES_PER_LINE]) -> u64 {
        if self.lines.slot_is_taken(address as usize) {
            self.generation += 1;
        }
        self.lines.insert(address as usize, line);
        line[fetch_index(address)]
    }

    pub(crate) fn invalidate(&mut self, address: u32) {
        self.lines.invalidate(address as usize);
        self.generation += 1;
    }

    pub(crate) fn invalidate_all(&mut self) {
        self.lines.slots.clear();
        self.was_invalidated = true;
        self.generation += 1;
    }
}

#[inline(always)]
fn fetch_index(address: u32) -> usize {
    address as usize % LINE_BYTES / 8
}
