//! The Private Peripheral Bus: it leads each access to the debug unit, the caches, the TCM or the
//! core's own system registers.

use super::Processor;
use crate::{
    bus::{
        access::{Master, Width},
        memory_map::{PRIVATE_BASE, PRIVATE_END},
    },
    debug_unit::{DCRSR, DHCSR, DWT_CTRL, DWT_LAR},
    itm::{ITM, ITM_END, TPIU, TPIU_END},
    violation::{Author, Violation},
};

const DWT_CYCCNT: u32 = 0xE000_1004;
const DWT_PCSR: u32 = 0xE000_101C;
const SYST_CSR: u32 = 0xE000_E010;
const SYST_CVR: u32 = 0xE000_E018;
pub(super) const CCR: u32 = 0xE000_ED14;
const CFSR: u32 = 0xE000_ED28;
pub(super) const ICIALLU: u32 = 0xE000_EF50;
pub(super) const ICIMVAU: u32 = 0xE000_EF58;
const DCIMVAC: u32 = 0xE000_EF5C;
const DCISW: u32 = 0xE000_EF60;
const DCCIMVAC: u32 = 0xE000_EF70;
const DCCISW: u32 = 0xE000_EF74;
const ITCMCR: u32 = 0xE000_EF90;
const DTCMCR: u32 = 0xE000_EF94;

const SYST_CSR_COUNTFLAG: u32 = 1 << 16;
const CCR_DC: u32 = 1 << 16;
pub(super) const CCR_IC: u32 = 1 << 17;
const TCMCR_EN: u32 = 1;
/// A debugger that moves the PC no further than this steps over an instruction.
const LONGEST_INSTRUCTION: u32 = 4;

#[inline(always)]
pub(super) fn is_private(address: u32) -> bool {
    (PRIVATE_BASE..PRIVATE_END).contains(&address)
}

impl Processor {
    pub(super) fn read_private(&mut self, address: u32, width: Width, master: Master) -> u32 {
        self.cpu.advance_timers(&self.bus);
        let word = match address & !3 {
            SYST_CSR if master == Master::Core => {
                let csr = self.cpu.read_system(SYST_CSR);
                if csr & SYST_CSR_COUNTFLAG != 0 {
                    self.bus.count_side_effect();
                }
                csr
            }
            counter @ (SYST_CVR | DWT_CYCCNT) => {
                self.counter_read_at = self.bus.now;
                self.cpu.peek_system(counter)
            }
            register @ (ITM..ITM_END | TPIU..TPIU_END) => {
                self.bus.catch_up();
                self.bus.itm.read(register)
            }
            DWT_PCSR => self.cpu.pc(),
            CCR => self.cpu.peek_system(CCR) | self.cache_enable_bits(),
            ITCMCR => self.tcm_size_field() | u32::from(self.bus.latched.itcm_enabled),
            DTCMCR => self.tcm_size_field() | TCMCR_EN,
            register => match self.debug.read(register, &mut self.cpu, &mut self.bus) {
                Some(word) => word,
                None => self.cpu.peek_system(register),
            },
        };
        width.extract(word, address)
    }

    pub(super) fn write_private(&mut self, address: u32, width: Width, value: u32, master: Master) {
        self.cpu.advance_timers(&self.bus);
        self.bus.count_side_effect();
        self.bus.needs_attention = true;

        let register = address & !3;
        // A narrow write leaves the other bytes alone. In CFSR that takes zeros, since ones clear.
        let others = if register == CFSR {
            0
        } else {
            self.cpu.peek_system(register)
        };
        let word = width.insert(others, address, value);
        let is_software = !matches!(master, Master::Debugger { .. });
        match register {
            // Only a debugger can halt the core.
            DHCSR | DCRSR if is_software => {}
            DWT_CTRL..DWT_LAR if is_software && !self.debug.dwt_is_unlocked() => {}
            ITM..ITM_END | TPIU..TPIU_END => {
                self.bus.catch_up();
                self.bus.itm.write(register, width, value, self.bus.now);
                self.bus.catch_up();
            }
            CCR => self.write_ccr(word),
            ICIALLU => self.bus.instruction_cache.invalidate_all(),
            ICIMVAU => self.bus.instruction_cache.invalidate(word),
            DCIMVAC | DCCIMVAC => self.bus.data_cache.invalidate(word),
            // Firmware runs these over every set and way.
            DCISW | DCCISW => self.bus.data_cache.invalidate_all(),
            ITCMCR => self.bus.latched.itcm_enabled = word & TCMCR_EN != 0,
            _ => {
                let pc_before = self.cpu.pc();
                if !self
                    .debug
                    .write(register, word, &mut self.cpu, &mut self.bus)
                {
                    self.cpu.write_system(register, word);
                }
                if self.cpu.pc().wrapping_sub(pc_before) > LONGEST_INSTRUCTION {
                    self.note_new_program();
                }
            }
        }
    }

    fn write_ccr(&mut self, value: u32) {
        let is_usable = self.bus.instruction_cache.was_invalidated()
            || self.bus.violations.author == Author::Firmware;
        if value & CCR_IC != 0 && !is_usable {
            self.bus
                .violations
                .record(Violation::InstructionCacheNotInvalidated);
        }
        self.bus.instruction_cache.set_enabled(value & CCR_IC != 0);
        self.bus.data_cache.set_enabled(value & CCR_DC != 0);
        self.cpu.write_system(CCR, value);
    }

    fn cache_enable_bits(&self) -> u32 {
        let mut bits = 0;
        if self.bus.instruction_cache.is_enabled() {
            bits |= CCR_IC;
        }
        if self.bus.data_cache.is_enabled() {
            bits |= CCR_DC;
        }
        bits
    }

    /// SZ, in bits 6:3, is 0 for no TCM, and otherwise n for 2^(n + 9) bytes.
    fn tcm_size_field(&self) -> u32 {
        match self.bus.latched.tcm_bytes.checked_ilog2() {
            Some(log) => (log - 9) << 3,
            None => 0,
        }
    }
}
