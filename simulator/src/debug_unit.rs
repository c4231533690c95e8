//! The core's halting debug registers, its breakpoint unit (FPB) and its watchpoint unit (DWT).

use crate::{
    bus::Bus,
    cpu::Cpu,
    itm::CORESIGHT_UNLOCK_KEY,
    violation::Violation,
    watchpoints::{COMPARATOR_BYTES, COMPARATORS},
};

const DFSR: u32 = 0xE000_ED30;
pub(crate) const DHCSR: u32 = 0xE000_EDF0;
pub(crate) const DCRSR: u32 = 0xE000_EDF4;
const DCRDR: u32 = 0xE000_EDF8;
const DEMCR: u32 = 0xE000_EDFC;
pub(crate) const DWT_CTRL: u32 = 0xE000_1000;
const DWT_COMP0: u32 = 0xE000_1020;
const DWT_COMP_END: u32 = DWT_COMP0 + COMPARATORS as u32 * COMPARATOR_BYTES;
pub(crate) const DWT_LAR: u32 = 0xE000_1FB0;
const DWT_LSR: u32 = 0xE000_1FB4;
const FP_CTRL: u32 = 0xE000_2000;
const FP_COMP0: u32 = 0xE000_2008;
const FP_COMP_END: u32 = FP_COMP0 + 4 * BREAKPOINTS as u32;

const DHCSR_KEY: u32 = 0xA05F;
const C_DEBUGEN: u32 = 1;
const C_HALT: u32 = 1 << 1;
const C_STEP: u32 = 1 << 2;
const C_MASKINTS: u32 = 1 << 3;
const S_REGRDY: u32 = 1 << 16;
const S_HALT: u32 = 1 << 17;
const S_SLEEP: u32 = 1 << 18;
const S_LOCKUP: u32 = 1 << 19;
const S_RETIRE_ST: u32 = 1 << 24;
const S_RESET_ST: u32 = 1 << 25;

const DCRSR_REGSEL: u32 = 0x7F;
const DCRSR_REGWNR: u32 = 1 << 16;

const VC_CORERESET: u32 = 1;
const VC_MMERR: u32 = 1 << 4;
const VC_NOCPERR: u32 = 1 << 5;
const VC_CHKERR: u32 = 1 << 6;
const VC_STATERR: u32 = 1 << 7;
const VC_BUSERR: u32 = 1 << 8;
const VC_HARDERR: u32 = 1 << 10;
const TRCENA: u32 = 1 << 24;
const DEMCR_WRITABLE: u32 = 0x010F_07F1;

const CFSR: u32 = 0xE000_ED28;
const CFSR_NOCP: u32 = 1 << 19;
/// UNALIGNED and DIVBYZERO.
const CFSR_FAILED_CHECKS: u32 = 0b11 << 24;
const HARD_FAULT: u32 = 3;
const MEM_MANAGE: u32 = 4;
const BUS_FAULT: u32 = 5;
const USAGE_FAULT: u32 = 6;

const DWT_CTRL_NUMCOMP: u32 = (COMPARATORS as u32) << 28;
const LSR_HAS_LOCK: u32 = 1;
const LSR_LOCKED: u32 = 1 << 1;

const BREAKPOINTS: usize = 8;
const FP_CTRL_ENABLE: u32 = 1;
const FP_CTRL_KEY: u32 = 1 << 1;
const FP_CTRL_NUM_CODE: u32 = (BREAKPOINTS as u32) << 4;
const FP_CTRL_REVISION_2: u32 = 1 << 28;
const FP_COMP_ENABLE: u32 = 1;

/// DFSR's bits.
#[derive(Clone, Copy, Debug)]
pub(crate) enum HaltCause {
    Request = 1,
    Breakpoint = 2,
    Watchpoint = 4,
    VectorCatch = 8,
}

/// Only a power-on reset clears these registers.
#[derive(Debug, Default)]
pub(crate) struct DebugUnit {
    /// The C_ bits of DHCSR. The core is halted while C_HALT is set.
    control: u32,
    dfsr: u32,
    dcrdr: u32,
    demcr: u32,
    reset_seen: bool,
    /// An interrupt was pending before C_MASKINTS was set, on a core that then takes it.
    mask_came_too_late: bool,
    dwt_is_unlocked: bool,
    breakpoints_on: bool,
    breakpoints: [u32; BREAKPOINTS],
}

impl DebugUnit {
    #[inline]
    pub(crate) fn is_enabled(&self) -> bool {
        self.control & C_DEBUGEN != 0
    }

    #[inline]
    pub(crate) fn is_halted(&self) -> bool {
        self.control & C_HALT != 0
    }

    #[inline]
    pub(crate) fn is_stepping(&self) -> bool {
        self.control & C_STEP != 0
    }

    pub(crate) fn masks_interrupts(&self) -> bool {
        self.control & C_MASKINTS != 0 && !self.mask_came_too_late
    }

    /// On a Cortex-M7, software can write to the DWT only once it has put the key in DWT_LAR.
    pub(crate) fn dwt_is_unlocked(&self) -> bool {
        self.dwt_is_unlocked
    }

    pub(crate) fn halt(&mut self, cause: HaltCause, cpu: &mut Cpu) {
        self.control |= C_HALT;
        self.dfsr |= cause as u32;
        cpu.enter_debug_state();
    }

    /// A system reset clears C_HALT, so only a vector catch stops the core afterwards.
    pub(crate) fn after_reset(&mut self, cpu: &mut Cpu) {
        self.reset_seen = true;
        self.control &= !C_HALT;
        cpu.write_system(DEMCR, self.demcr);
        if self.is_enabled() && self.demcr & VC_CORERESET != 0 {
            self.halt(HaltCause::VectorCatch, cpu);
        }
    }

    /// Whether DEMCR halts the core at the handler of the exception that it has just taken.
    pub(crate) fn catches(&self, exception: u32, cpu: &mut Cpu) -> bool {
        let catch = match exception {
            HARD_FAULT => VC_HARDERR,
            MEM_MANAGE => VC_MMERR,
            BUS_FAULT => VC_BUSERR,
            USAGE_FAULT if cpu.peek_system(CFSR) & CFSR_NOCP != 0 => VC_NOCPERR,
            USAGE_FAULT if cpu.peek_system(CFSR) & CFSR_FAILED_CHECKS != 0 => VC_CHKERR,
            USAGE_FAULT => VC_STATERR,
            _ => return false,
        };
        self.is_enabled() && self.demcr & catch != 0
    }

    #[inline(always)]
    pub(crate) fn has_breakpoint_at(&self, pc: u32) -> bool {
        self.may_have_breakpoints() && self.breakpoints.contains(&(pc | FP_COMP_ENABLE))
    }

    #[inline(always)]
    pub(crate) fn may_have_breakpoints(&self) -> bool {
        self.breakpoints_on && self.is_enabled()
    }

    /// `None` for a register that is not the debug unit's.
    pub(crate) fn read(&mut self, address: u32, cpu: &mut Cpu, bus: &mut Bus) -> Option<u32> {
        let value = match address {
            DFSR => self.dfsr,
            DHCSR => self.read_dhcsr(cpu),
            DCRDR => self.dcrdr,
            DEMCR => self.demcr,
            DWT_CTRL => DWT_CTRL_NUMCOMP | cpu.peek_system(DWT_CTRL),
            DWT_COMP0..DWT_COMP_END => bus.watchpoints.read(address - DWT_COMP0),
            DWT_LSR if self.dwt_is_unlocked => LSR_HAS_LOCK,
            DWT_LSR => LSR_HAS_LOCK | LSR_LOCKED,
            FP_CTRL => FP_CTRL_REVISION_2 | FP_CTRL_NUM_CODE | u32::from(self.breakpoints_on),
            FP_COMP0..FP_COMP_END => self.breakpoints[(address - FP_COMP0) as usize / 4],
            _ => return None,
        };
        Some(value)
    }

    fn read_dhcsr(&mut self, cpu: &Cpu) -> u32 {
        let mut dhcsr = self.control | S_REGRDY;
        if self.is_halted() {
            dhcsr |= S_HALT;
        } else {
            dhcsr |= S_RETIRE_ST;
            if cpu.is_asleep() {
                dhcsr |= S_SLEEP;
            }
            if cpu.is_locked_up() {
                dhcsr |= S_LOCKUP;
            }
        }
        if std::mem::take(&mut self.reset_seen) {
            dhcsr |= S_RESET_ST;
        }
        dhcsr
    }

    /// False for a register that is not the debug unit's.
    pub(crate) fn write(&mut self, address: u32, value: u32, cpu: &mut Cpu, bus: &mut Bus) -> bool {
        match address {
            DFSR => self.dfsr &= !value,
            DHCSR => self.write_dhcsr(value, cpu, bus),
            DCRSR if !self.is_halted() => bus
                .violations
                .record(Violation::Swd("DCRSR written while the core ran")),
            DCRSR if value & DCRSR_REGWNR != 0 => {
                cpu.set_register(value & DCRSR_REGSEL, self.dcrdr)
            }
            DCRSR => self.dcrdr = cpu.register(value & DCRSR_REGSEL),
            DCRDR => self.dcrdr = value,
            DEMCR => {
                self.demcr = value & DEMCR_WRITABLE;
                bus.itm.is_powered = value & TRCENA != 0;
                cpu.write_system(DEMCR, value);
            }
            DWT_COMP0..DWT_COMP_END => bus.watchpoints.write(address - DWT_COMP0, value),
            DWT_LAR => self.dwt_is_unlocked = value == CORESIGHT_UNLOCK_KEY,
            FP_CTRL if value & FP_CTRL_KEY != 0 => {
                self.breakpoints_on = value & FP_CTRL_ENABLE != 0
            }
            FP_COMP0..FP_COMP_END => self.breakpoints[(address - FP_COMP0) as usize / 4] = value,
            _ => return false,
        }
        if self.is_enabled() && self.demcr & TRCENA != 0 {
            bus.watchpoints.arm();
        } else {
            bus.watchpoints.disarm();
        }
        true
    }

    fn write_dhcsr(&mut self, value: u32, cpu: &mut Cpu, bus: &Bus) {
        if value >> 16 != DHCSR_KEY {
            return;
        }
        let was_halted = self.is_halted();
        if self.control & C_MASKINTS == 0 {
            self.mask_came_too_late =
                bus.eefc.nvm.part.masks_only_later_interrupts() && cpu.has_pending_exception();
        }
        self.control = if value & C_DEBUGEN != 0 {
            value & (C_DEBUGEN | C_HALT | C_STEP | C_MASKINTS)
        } else {
            0
        };
        if self.is_halted() && !was_halted {
            self.halt(HaltCause::Request, cpu);
        }
    }
}
