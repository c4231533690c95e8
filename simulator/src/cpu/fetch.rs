//! An instruction, and how the core fetches it.

use rsemu::cpu::arm::v7m::isa::{self, Insn};

use crate::bus::{Bus, FETCH_BYTES, access::BusFault};

/// No fetch is from an odd address.
const NOWHERE: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction {
    /// The second is 0 in a 16-bit instruction.
    pub(crate) halfwords: [u16; 2],
    is_wide: bool,
    pub(super) operation: Insn,
}

impl Instruction {
    pub(crate) fn decode(halfwords: [u16; 2]) -> Self {
        Instruction {
            halfwords,
            is_wide: isa::is_32bit(halfwords[0]),
            operation: isa::decode(halfwords[0], halfwords[1]),
        }
    }

    #[inline(always)]
    pub(crate) fn bytes(&self) -> u32 {
        if self.is_wide { 4 } else { 2 }
    }

    pub(crate) fn is_bkpt(&self) -> bool {
        matches!(self.operation, Insn::Bkpt { .. })
    }

    pub(crate) fn uses_fpu(&self) -> bool {
        matches!(self.operation, Insn::Fp(_))
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fetcher {
    /// The 64 bits of code that were fetched last, and their address.
    buffer: u64,
    buffer_address: u32,
    /// Where the next instruction is, unless there is a jump.
    next_in_line: u32,
}

impl Fetcher {
    pub(crate) fn new() -> Self {
        Fetcher {
            buffer: 0,
            buffer_address: NOWHERE,
            next_in_line: NOWHERE,
        }
    }

    pub(super) fn flush(&mut self) {
        self.buffer_address = NOWHERE;
    }

    #[inline(always)]
    pub(super) fn fetch(&mut self, pc: u32, bus: &mut Bus) -> Result<[u16; 2], BusFault> {
        if pc != self.next_in_line {
            self.flush();
        }
        let first = self.halfword(pc, bus)?;
        if !isa::is_32bit(first) {
            self.next_in_line = pc.wrapping_add(2);
            return Ok([first, 0]);
        }
        self.next_in_line = pc.wrapping_add(4);
        Ok([first, self.halfword(pc.wrapping_add(2), bus)?])
    }

    /// Whether the instruction just fetched from `pc`, which starts with `first`, is the same in the
    /// instruction cache. The buffer may be older than the cache's line.
    pub(crate) fn agrees_with_cache(&self, pc: u32, first: u16, bus: &Bus) -> bool {
        let start = bus.cached_sram_code(pc - pc % FETCH_BYTES);
        start.is_some_and(|code| halfword_at(pc, code) == first)
            && bus.cached_sram_code(self.buffer_address) == Some(self.buffer)
    }

    #[inline(always)]
    fn halfword(&mut self, address: u32, bus: &mut Bus) -> Result<u16, BusFault> {
        let offset = address % FETCH_BYTES;
        if address - offset != self.buffer_address {
            self.buffer = bus.fetch(address - offset)?;
            self.buffer_address = address - offset;
        }
        Ok(halfword_at(address, self.buffer))
    }
}

/// `code` is the 64 bits around `address`.
#[inline(always)]
fn halfword_at(address: u32, code: u64) -> u16 {
    (code >> (8 * (address % FETCH_BYTES))) as u16
}
