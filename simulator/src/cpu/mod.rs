//! The Cortex-M7's state. This folder alone knows the emulator crate, rsemu.
//!
//! rsemu takes several locks for each instruction, which makes it too slow to run them all. So it
//! decodes every instruction, `interpreter` executes the everyday ones, and `emulator` hands it the
//! rest: exceptions, faults, special registers, floating point and DSP.

mod alu;
mod emulator;
pub(crate) mod fetch;
pub(crate) mod interpreter;
mod timers;

use rsemu::cpu::arm::v7m::{
    Regs,
    sys::{Access, Exception, Sys, ccr, control},
    xpsr,
};

use self::{
    emulator::Emulator,
    fetch::{Fetcher, Instruction},
    timers::Timers,
};
use crate::{
    bus::{Bus, access::BusFault},
    time::Picos,
};

/// Register numbers, as in instructions and in DCRSR.REGSEL.
pub(crate) const SP: u32 = 13;
pub(crate) const LR: u32 = 14;
pub(crate) const PC: u32 = 15;
pub(crate) const XPSR: u32 = 16;
pub(crate) const MSP: u32 = 17;
const PSP: u32 = 18;
/// CONTROL, FAULTMASK, BASEPRI and PRIMASK, from the top byte down.
const SPECIAL_REGISTERS: u32 = 20;
const FPSCR: u32 = 33;
const S0: u32 = 64;
const S31: u32 = 95;

pub(crate) const XPSR_THUMB: u32 = xpsr::T;
const ICSR: u32 = 0xE000_ED04;
const SCR_SLEEPDEEP: u32 = 1 << 2;
const MPU_CTRL_ENABLE: u32 = 1;
const CONTROL_BITS: u32 = control::NPRIV | control::SPSEL | control::FPCA;
const EXCEPTION_ENTRY_CYCLES: u64 = 12;

/// Every register but those of the FPU. `r[13]` is the stack pointer in use, and of `msp` and `psp`
/// only the other one is kept up to date.
pub(crate) type Registers = Regs;

#[derive(Debug)]
pub(crate) struct Cpu {
    pub(crate) registers: Registers,
    /// The NVIC, the System Control Block, SysTick, the MPU and the cycle counter.
    system: Sys,
    asleep: bool,
    /// What SEV sets and WFE clears.
    event: bool,
    locked_up: bool,
    timers: Timers,
    pub(crate) fetcher: Fetcher,
    emulator: Emulator,
}

impl Cpu {
    /// A core just out of reset: it has loaded SP and PC from the vector table.
    pub(crate) fn out_of_reset(bus: &mut Box<Bus>) -> Self {
        let emulator = Emulator::out_of_reset(bus);
        let mut registers = emulator.registers();
        registers.r[LR as usize] = u32::MAX;
        Cpu {
            registers,
            system: emulator.system(),
            asleep: false,
            event: false,
            locked_up: false,
            timers: Timers::new(bus),
            fetcher: Fetcher::new(),
            emulator,
        }
    }

    #[inline(always)]
    pub(crate) fn pc(&self) -> u32 {
        self.registers.r[PC as usize]
    }

    /// The halfwords of the instruction at the PC.
    #[inline(always)]
    pub(crate) fn fetch(&mut self, bus: &mut Bus) -> Result<[u16; 2], BusFault> {
        self.fetcher.fetch(self.pc(), bus)
    }

    /// Has rsemu execute the instruction at the PC, or take the fault that it ends in.
    pub(crate) fn emulate(&mut self, instruction: Option<Instruction>, bus: &mut Box<Bus>) {
        let pending = std::mem::take(&mut self.system.pending);
        self.step_emulator(instruction, bus);
        for (word, held_back) in self.system.pending.iter_mut().zip(pending) {
            *word |= held_back;
        }
    }

    /// Whether an exception is pending, however low its priority.
    pub(crate) fn has_pending_exception(&self) -> bool {
        self.system.highest_pending().is_some()
    }

    /// Enters the handler of a pending exception, if its priority allows. True if it did.
    pub(crate) fn take_pending_exception(&mut self, bus: &mut Box<Bus>) -> bool {
        // rsemu leaves the IT state out of the xPSR that it stacks, so an IT block runs to its end.
        let is_in_it_block = self.registers.xpsr & xpsr::IT_MASK != 0;
        let is_due = (self.system.highest_pending())
            .is_some_and(|(_, priority)| priority < self.execution_priority());
        if is_in_it_block || !is_due {
            return false;
        }
        bus.now += EXCEPTION_ENTRY_CYCLES * bus.timing.cycle;
        self.event = true;
        self.step_emulator(None, bus);
        true
    }

    fn step_emulator(&mut self, instruction: Option<Instruction>, bus: &mut Box<Bus>) {
        self.store_stack_pointer();
        self.emulator
            .step(&mut self.registers, &mut self.system, instruction, bus);
        self.locked_up = self.emulator.is_locked_up();
    }

    fn execution_priority(&self) -> i32 {
        let mut priority = self.system.active_priority();
        if self.registers.faultmask {
            priority = priority.min(self.system.priority_of(Exception::HARD_FAULT));
        }
        if self.registers.primask {
            priority = priority.min(0);
        }
        if self.registers.basepri != 0 {
            priority = priority.min(i32::from(self.registers.basepri & self.system.group_mask()));
        }
        priority
    }

    #[inline(always)]
    pub(crate) fn may_execute(&self, instruction: &Instruction) -> bool {
        let is_thumb = self.registers.xpsr & xpsr::T != 0;
        let last_byte = self.pc().wrapping_add(instruction.bytes() - 1);
        is_thumb
            && self.mpu_permits(self.pc(), Access::Fetch)
            && self.mpu_permits(last_byte, Access::Fetch)
    }

    /// Whether `may_execute` holds for any instruction.
    #[inline(always)]
    pub(crate) fn may_execute_anywhere(&self) -> bool {
        self.registers.xpsr & xpsr::T != 0 && self.system.mpu_ctrl & MPU_CTRL_ENABLE == 0
    }

    #[inline(always)]
    pub(crate) fn may_read(&self, address: u32) -> bool {
        self.mpu_permits(address, Access::Read)
    }

    #[inline(always)]
    pub(crate) fn may_write(&self, address: u32) -> bool {
        self.mpu_permits(address, Access::Write)
    }

    #[inline(always)]
    fn mpu_permits(&self, address: u32, access: Access) -> bool {
        self.system.mpu_ctrl & MPU_CTRL_ENABLE == 0 || self.ask_mpu(address, access)
    }

    #[cold]
    fn ask_mpu(&self, address: u32, access: Access) -> bool {
        let is_privileged =
            self.registers.in_handler() || self.registers.control & control::NPRIV == 0;
        self.system
            .mpu_permits(address, access, is_privileged, self.execution_priority())
    }

    pub(crate) fn traps_unaligned(&self) -> bool {
        self.system.ccr & ccr::UNALIGN_TRP != 0
    }

    pub(crate) fn trap_unaligned(&mut self) {
        self.system.ccr |= ccr::UNALIGN_TRP;
    }

    /// WFI.
    pub(crate) fn wait_for_interrupt(&mut self) {
        self.asleep = true;
    }

    /// WFE.
    pub(crate) fn wait_for_event(&mut self) {
        self.asleep = !std::mem::take(&mut self.event);
    }

    /// SEV.
    pub(crate) fn send_event(&mut self) {
        self.event = true;
    }

    pub(crate) fn wake(&mut self) {
        self.asleep = false;
    }

    /// A halt ends a sleep, and the code is fetched afresh after it.
    pub(crate) fn enter_debug_state(&mut self) {
        self.wake();
        self.fetcher.flush();
    }

    pub(crate) fn is_asleep(&self) -> bool {
        self.asleep
    }

    pub(crate) fn is_in_deep_sleep(&self) -> bool {
        self.asleep && self.system.scr & SCR_SLEEPDEEP != 0
    }

    pub(crate) fn is_locked_up(&self) -> bool {
        self.locked_up
    }

    pub(crate) fn wants_reset(&self) -> bool {
        self.system.reset_requested
    }

    /// Brings SysTick and the cycle counter up to the present.
    #[inline]
    pub(crate) fn advance_timers(&mut self, bus: &Bus) {
        self.timers.advance(&mut self.system, bus);
    }

    /// Lets the time since the last `advance_timers` go by uncounted, as in a halt.
    pub(crate) fn skip_timers(&mut self, bus: &Bus) {
        self.timers = Timers::new(bus);
    }

    /// When SysTick next reaches zero.
    pub(crate) fn next_tick(&self) -> Picos {
        self.timers.next_tick(&self.system)
    }

    /// A system register as the core reads it, which clears SysTick's COUNTFLAG.
    #[inline]
    pub(crate) fn read_system(&mut self, address: u32) -> u32 {
        let value = self.system.read_word(address, false).unwrap_or(0);
        self.with_active_vector(address, value)
    }

    /// A system register as a debugger reads it, with no side effect.
    pub(crate) fn peek_system(&mut self, address: u32) -> u32 {
        let value = self.system.read_word(address, true).unwrap_or(0);
        self.with_active_vector(address, value)
    }

    /// rsemu leaves VECTACTIVE out of ICSR.
    fn with_active_vector(&self, address: u32, value: u32) -> u32 {
        if address == ICSR {
            value | self.registers.xpsr & xpsr::EXCEPTION
        } else {
            value
        }
    }

    pub(crate) fn write_system(&mut self, address: u32, value: u32) {
        self.system.write_word(address, value);
    }

    /// A register by its DCRSR.REGSEL number.
    pub(crate) fn register(&self, selector: u32) -> u32 {
        let registers = &self.registers;
        match selector {
            0..=PC => registers.r[selector as usize],
            XPSR => registers.xpsr,
            MSP | PSP if selector == self.stack_in_use() => registers.r[SP as usize],
            MSP => registers.msp,
            PSP => registers.psp,
            SPECIAL_REGISTERS => u32::from_le_bytes([
                registers.primask.into(),
                registers.basepri,
                registers.faultmask.into(),
                registers.control as u8,
            ]),
            FPSCR => self.emulator.fpscr(),
            S0..=S31 => self.emulator.float_register(selector - S0),
            _ => 0,
        }
    }

    pub(crate) fn set_register(&mut self, selector: u32, value: u32) {
        match selector {
            0..=LR => self.registers.r[selector as usize] = value,
            PC => {
                self.registers.r[PC as usize] = value & !1;
                self.fetcher.flush();
            }
            XPSR | MSP | PSP | SPECIAL_REGISTERS => self.set_mode_register(selector, value),
            FPSCR => self.emulator.set_fpscr(value),
            S0..=S31 => self.emulator.set_float_register(selector - S0, value),
            _ => {}
        }
    }

    /// The registers that have a say in what SP is.
    fn set_mode_register(&mut self, selector: u32, value: u32) {
        self.store_stack_pointer();
        let registers = &mut self.registers;
        match selector {
            XPSR => registers.xpsr = value,
            MSP => registers.msp = value & !3,
            PSP => registers.psp = value & !3,
            _ => {
                let [primask, basepri, faultmask, control] = value.to_le_bytes();
                registers.primask = primask & 1 != 0;
                registers.basepri = basepri;
                registers.faultmask = faultmask & 1 != 0;
                registers.control = u32::from(control) & CONTROL_BITS;
            }
        }
        self.registers.r[SP as usize] = match self.stack_in_use() {
            PSP => self.registers.psp,
            _ => self.registers.msp,
        };
    }

    /// `MSP` or `PSP`.
    fn stack_in_use(&self) -> u32 {
        if self.registers.control & control::SPSEL != 0 && !self.registers.in_handler() {
            PSP
        } else {
            MSP
        }
    }

    /// Brings `msp` or `psp` up to date with SP.
    fn store_stack_pointer(&mut self) {
        let stack_pointer = self.registers.r[SP as usize];
        match self.stack_in_use() {
            PSP => self.registers.psp = stack_pointer,
            _ => self.registers.msp = stack_pointer,
        }
    }
}
