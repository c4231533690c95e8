//! The core with its debug unit and its bus: it executes code, and lets others at the memory.

mod decoder;
mod execution;
mod idle;
mod private_bus;
#[cfg(test)]
mod tests;

use self::{decoder::Decoder, private_bus::is_private};
use crate::{
    bus::{
        Bus,
        access::{BusFault, Master, Width},
    },
    cpu::Cpu,
    debug_unit::{DebugUnit, HaltCause},
    reset::ResetCause,
    time::Picos,
    violation::Author,
};

#[derive(Debug)]
pub(crate) struct Processor {
    /// Boxed, so that it is cheap to lend to the emulator.
    pub(crate) bus: Box<Bus>,
    pub(crate) cpu: Cpu,
    pub(crate) debug: DebugUnit,
    decoder: Decoder<Processor>,
    /// Whose code the core runs. Firmware stays firmware when it calls into RAM.
    code_author: Author,
    /// When the code last read SysTick's count or the cycle counter.
    counter_read_at: Picos,
}

impl Processor {
    pub(crate) fn new(bus: Bus) -> Self {
        let mut bus = Box::new(bus);
        Processor {
            cpu: Cpu::out_of_reset(&mut bus),
            bus,
            debug: DebugUnit::default(),
            decoder: Decoder::default(),
            code_author: Author::Firmware,
            counter_read_at: 0,
        }
    }

    pub(crate) fn reset(&mut self, cause: ResetCause) {
        self.bus.reset(cause);
        if cause == ResetCause::General {
            self.debug = DebugUnit::default();
        }
        self.code_author = Author::Firmware;
        self.cpu = Cpu::out_of_reset(&mut self.bus);
        self.debug.after_reset(&mut self.cpu);
    }

    pub(crate) fn halt(&mut self, cause: HaltCause) {
        self.debug.halt(cause, &mut self.cpu);
        self.bus.needs_attention = true;
    }

    /// The monitor or a debugger has sent the core to its PC, which tells whose code that is.
    pub(crate) fn note_new_program(&mut self) {
        self.code_author = if self.bus.is_flash(self.cpu.pc()) {
            Author::Firmware
        } else {
            Author::UploadedCode
        };
    }

    /// A read by the monitor or the debugger.
    pub(crate) fn read(
        &mut self,
        address: u32,
        width: Width,
        master: Master,
    ) -> Result<u32, BusFault> {
        self.bus.violations.author = self.author_of(master);
        if is_private(address) {
            return Ok(self.read_private(address, width, master));
        }
        if width.is_aligned(address) {
            return self.bus.read(address, width, master);
        }
        let mut value = 0;
        for lane in 0..width.bytes() {
            value |= self
                .bus
                .read(address.wrapping_add(lane), Width::Byte, master)?
                << (8 * lane);
        }
        Ok(value)
    }

    /// A write by the monitor or the debugger.
    pub(crate) fn write(
        &mut self,
        address: u32,
        width: Width,
        value: u32,
        master: Master,
    ) -> Result<(), BusFault> {
        self.bus.violations.author = self.author_of(master);
        if is_private(address) {
            self.write_private(address, width, value, master);
            return Ok(());
        }
        if width.is_aligned(address) {
            return self.bus.write(address, width, value, master);
        }
        for lane in 0..width.bytes() {
            let byte = value >> (8 * lane);
            self.bus
                .write(address.wrapping_add(lane), Width::Byte, byte, master)?;
        }
        Ok(())
    }

    fn author_of(&self, master: Master) -> Author {
        match master {
            Master::Core => self.code_author,
            Master::Monitor => Author::Monitor,
            Master::Debugger { .. } => Author::Debugger,
        }
    }
}
