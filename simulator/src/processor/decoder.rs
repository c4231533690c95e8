//! Remembers decoded instructions, and which of them the instruction cache still holds.

use crate::{
    bus::Bus,
    cpu::{
        Cpu,
        fetch::{Fetcher, Instruction},
        interpreter::{Declined, Machine, Routine, routine_for},
    },
};

/// How many decoded instructions are remembered: those of 8 KiB of code.
const REMEMBERED: usize = 4096;
/// No instruction is at an odd address.
const NOT_CACHED: u32 = 1;

pub(super) struct Decoded<M> {
    pub(super) instruction: Instruction,
    routine: Routine<M>,
    /// As the last fetch of this instruction left it.
    pub(super) fetcher: Fetcher,
    /// Where the instruction cache had it, in `cache_generation`.
    cached_at: u32,
    cache_generation: u64,
}

impl<M: Machine> Decoded<M> {
    fn new(halfwords: [u16; 2]) -> Self {
        let instruction = Instruction::decode(halfwords);
        Decoded {
            instruction,
            routine: routine_for(&instruction),
            fetcher: Fetcher::new(),
            cached_at: NOT_CACHED,
            cache_generation: 0,
        }
    }

    #[inline(always)]
    pub(super) fn execute(&self, machine: &mut M) -> Result<(), Declined> {
        (self.routine)(machine, &self.instruction)
    }
}

/// A slot is chosen by address. It is checked against the bits fetched, or against the instruction
/// cache's generation, so none can be stale.
pub(super) struct Decoder<M>(Vec<Option<Decoded<M>>>);

impl<M> Default for Decoder<M> {
    fn default() -> Self {
        Decoder(Vec::new())
    }
}

impl<M> std::fmt::Debug for Decoder<M> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Decoder").finish_non_exhaustive()
    }
}

impl<M: Machine> Decoder<M> {
    /// `cpu` has just fetched `halfwords` from its PC.
    #[inline(always)]
    pub(super) fn decode(&mut self, halfwords: [u16; 2], cpu: &Cpu, bus: &Bus) -> &Decoded<M> {
        if self.0.is_empty() {
            self.0.resize_with(REMEMBERED, || None);
        }
        let pc = cpu.pc();
        let slot = &mut self.0[slot_of(pc)];
        slot.take_if(|decoded| decoded.instruction.halfwords != halfwords);
        let decoded = slot.get_or_insert_with(|| Decoded::new(halfwords));
        if cpu.fetcher.agrees_with_cache(pc, halfwords[0], bus) {
            decoded.fetcher = cpu.fetcher;
            decoded.cached_at = pc;
            decoded.cache_generation = bus.instruction_cache.generation();
        }
        decoded
    }

    /// The instruction at `address`, if its fetch is sure to hit the instruction cache.
    #[inline(always)]
    pub(super) fn recall(&self, address: u32, bus: &Bus) -> Option<&Decoded<M>> {
        let decoded = self.0.get(slot_of(address))?.as_ref()?;
        let is_cached = decoded.cached_at == address
            && decoded.cache_generation == bus.instruction_cache.generation();
        is_cached.then_some(decoded)
    }
}

#[inline(always)]
fn slot_of(address: u32) -> usize {
    address as usize / 2 % REMEMBERED
}
