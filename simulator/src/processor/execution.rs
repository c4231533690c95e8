//! The loop that executes code, and the loads and stores that the interpreter asks for.

use super::{
    Processor,
    decoder::{Decoded, Decoder},
    idle::IdleDetector,
    private_bus::is_private,
};
use crate::{
    bus::{
        access::{Master, Width},
        rom_image::monitor_takes_over_at,
    },
    cpu::{
        Cpu, MSP, XPSR,
        fetch::Instruction,
        interpreter::{Declined, Machine},
    },
    debug_unit::HaltCause,
    time::Picos,
};

const XPSR_EXCEPTION: u32 = 0x1FF;

impl Processor {
    /// Runs code until `limit`, or until the rest of the chip has to look. Returns the time up to
    /// which the core is known to do nothing more.
    pub(crate) fn execute(&mut self, limit: Picos) -> Picos {
        // Taken out, so that an instruction can stay borrowed from it while the processor changes.
        let mut decoder = std::mem::take(&mut self.decoder);
        let idle_until = self.execute_with(&mut decoder, limit);
        self.decoder = decoder;
        idle_until
    }

    fn execute_with(&mut self, decoder: &mut Decoder<Self>, limit: Picos) -> Picos {
        self.bus.violations.author = self.code_author;
        self.bus.needs_attention = false;
        self.bus.catch_up();
        self.cpu.advance_timers(&self.bus);
        let next_tick = self.cpu.next_tick();

        // Only a tick or a write to a register makes an exception pending, and both end this run.
        let may_be_interrupted = self.cpu.has_pending_exception() && !self.debug.masks_interrupts();
        if may_be_interrupted {
            self.cpu.wake();
        }
        let is_stopped = self.cpu.is_asleep() || self.cpu.is_locked_up();
        let is_stepping = self.debug.is_stepping();
        if is_stopped && !is_stepping {
            return next_tick;
        }

        let limit = if is_stepping {
            self.bus.now
        } else {
            limit.min(next_tick)
        };
        let mut idle = IdleDetector::new(next_tick);
        // A breakpoint or an exception has to be looked for before each instruction.
        let may_hurry = !may_be_interrupted && !self.debug.may_have_breakpoints();
        loop {
            let mut pc = self.cpu.pc();
            if may_hurry
                && self.cpu.may_execute_anywhere()
                && let Some(first) = decoder.recall(pc, &self.bus)
            {
                pc = self.execute_cached(first, decoder, limit);
            } else if !(may_be_interrupted && self.cpu.take_pending_exception(&mut self.bus)) {
                self.execute_instruction(decoder);
            }
            if self.bus.needs_attention
                || self.bus.now >= limit
                || monitor_takes_over_at(self.cpu.pc())
            {
                break;
            }
            if self.cpu.pc() <= pc
                && let Some(idle_until) =
                    idle.after_jump_back(&self.cpu.registers, &mut self.bus, self.counter_read_at)
            {
                return idle_until;
            }
        }

        if self.bus.watchpoints.take_hit() {
            self.halt(HaltCause::Watchpoint);
        } else if is_stepping && !self.debug.is_halted() {
            self.halt(HaltCause::Request);
        }
        self.bus.now
    }

    #[inline(always)]
    fn execute_instruction(&mut self, decoder: &mut Decoder<Self>) {
        if self.debug.has_breakpoint_at(self.cpu.pc()) {
            return self.halt(HaltCause::Breakpoint);
        }
        self.bus.now += self.bus.timing.cycle;
        let Ok(halfwords) = self.cpu.fetch(&mut self.bus) else {
            return self.emulate(None);
        };
        let decoded = decoder.decode(halfwords, &self.cpu, &self.bus);
        if !self.cpu.may_execute(&decoded.instruction) || decoded.execute(self).is_err() {
            self.emulate(Some(decoded.instruction));
        }
    }

    /// Does what `execute_instruction` would, without the fetches, up to the first instruction after
    /// which the caller has something to check. Returns the address of that one.
    #[inline(never)]
    fn execute_cached(
        &mut self,
        first: &Decoded<Self>,
        decoder: &Decoder<Self>,
        limit: Picos,
    ) -> u32 {
        let mut decoded = first;
        let mut pc = self.cpu.pc();
        loop {
            self.bus.now += self.bus.timing.cycle;
            self.cpu.fetcher = decoded.fetcher;
            if decoded.execute(self).is_err() {
                self.emulate(Some(decoded.instruction));
                return pc;
            }
            let next = self.cpu.pc();
            if next <= pc || self.bus.needs_attention || self.bus.now >= limit {
                return pc;
            }
            match decoder.recall(next, &self.bus) {
                Some(recalled) => (decoded, pc) = (recalled, next),
                None => return pc,
            }
        }
    }

    /// `instruction` is `None` if it could not be fetched.
    #[cold]
    fn emulate(&mut self, instruction: Option<Instruction>) {
        if let Some(instruction) = instruction {
            if instruction.is_bkpt() && self.debug.is_enabled() {
                return self.halt(HaltCause::Breakpoint);
            }
            if instruction.uses_fpu() {
                // The idle detector does not see the FPU's registers.
                self.bus.count_side_effect();
            }
        }
        let exception_before = self.cpu.register(XPSR) & XPSR_EXCEPTION;
        let msp_before = self.cpu.register(MSP);
        self.cpu.emulate(instruction, &mut self.bus);
        let exception = self.cpu.register(XPSR) & XPSR_EXCEPTION;
        // A return into a handler that was preempted pops the main stack.
        let has_entered = exception != exception_before && self.cpu.register(MSP) <= msp_before;
        if self.cpu.is_locked_up() {
            self.bus.needs_attention = true;
        } else if has_entered && self.debug.catches(exception, &mut self.cpu) {
            self.halt(HaltCause::VectorCatch);
        }
    }
}

impl Machine for Processor {
    #[inline(always)]
    fn cpu(&mut self) -> &mut Cpu {
        &mut self.cpu
    }

    #[inline(always)]
    fn load(&mut self, address: u32, width: Width) -> Result<u32, Declined> {
        if !width.is_aligned(address) {
            return Err(Declined);
        }
        if is_private(address) {
            self.bus.now += self.bus.timing.peripheral_read;
            return Ok(self.read_private(address, width, Master::Core));
        }
        if !self.cpu.may_read(address) {
            return Err(Declined);
        }
        self.bus
            .read(address, width, Master::Core)
            .map_err(|_| Declined)
    }

    #[inline(always)]
    fn store(&mut self, address: u32, width: Width, value: u32) -> Result<(), Declined> {
        if !width.is_aligned(address) {
            return Err(Declined);
        }
        if is_private(address) {
            self.bus.now += self.bus.timing.peripheral_write;
            self.write_private(address, width, value, Master::Core);
            return Ok(());
        }
        if !self.cpu.may_write(address) {
            return Err(Declined);
        }
        self.bus
            .write(address, width, value, Master::Core)
            .map_err(|_| Declined)
    }

    fn finish_stores(&mut self) {
        self.bus.eefc.latch.barrier();
    }

    fn notice_wait(&mut self) {
        self.bus.needs_attention = true;
    }
}
