//! The bus: it leads each access to its memory or peripheral, and keeps the chip's time.

pub(crate) mod access;
mod flash;
pub(crate) mod memory_map;
mod qspi;
mod ram;
mod registers;
pub(crate) mod rom_image;
mod timing;

use self::{
    access::{BusFault, Master, Width},
    memory_map::Place,
    ram::Ram,
    registers::Backup,
    timing::CoreTiming,
};
use crate::{
    cache::{DataCache, FETCHES_PER_LINE, InstructionCache, line_start},
    eefc::Eefc,
    itm::Itm,
    nvm::Nvm,
    pmc::Pmc,
    qspi::Qspi,
    reset::{Latched, ResetCause},
    switches::{Switch, Switches},
    time::Picos,
    uart::Uart,
    usb::Usb,
    violation::{Author, Violations},
    watchdog::Watchdogs,
    watchpoints::Watchpoints,
};

/// The core fetches its code 64 bits at a time.
pub(crate) const FETCH_BYTES: u32 = 8;

#[derive(Debug)]
pub(crate) struct Bus {
    pub(crate) now: Picos,
    pub(crate) switches: Switches,
    pub(crate) violations: Violations,
    pub(crate) latched: Latched,
    pub(crate) timing: CoreTiming,
    pub(crate) ram: Ram,
    pub(crate) eefc: Eefc,
    pub(crate) pmc: Pmc,
    pub(crate) qspi: Qspi,
    pub(crate) uart: Uart,
    pub(crate) usb: Usb,
    pub(crate) watchdogs: Watchdogs,
    pub(crate) data_cache: DataCache,
    pub(crate) instruction_cache: InstructionCache,
    pub(crate) watchpoints: Watchpoints,
    pub(crate) itm: Itm,
    /// The debug port's CDBGPWRUPREQ.
    pub(crate) has_debug_power: bool,
    /// A register was written or a watchpoint hit, so the chip must look at itself again.
    pub(crate) needs_attention: bool,
    /// How many accesses have changed something other than RAM.
    side_effects: u64,
    /// The next moment at which a register reads differently by itself, as of the last `catch_up`.
    next_event: Picos,
    backup: Backup,
    /// The number of the 128-bit word in the flash's read buffer.
    buffered_flash_word: usize,
    /// Who last changed the clocks or the wait states.
    clocks_set_by: Author,
}

impl Bus {
    /// The bus at power-up.
    pub(crate) fn new(nvm: Nvm, switches: Switches) -> Self {
        let ram = Ram::new(nvm.part.sram_bytes());
        let mut bus = Bus::with_memories(nvm, ram, switches);
        bus.reset(ResetCause::General);
        bus
    }

    /// A bus with no memories, which holds the place of one that is lent out.
    pub(crate) fn placeholder() -> Self {
        Bus::with_memories(Nvm::without_flash(), Ram::new(0), Switches::default())
    }

    fn with_memories(nvm: Nvm, ram: Ram, switches: Switches) -> Self {
        let pmc = Pmc::new(switches);
        Bus {
            now: 0,
            switches,
            violations: Violations::default(),
            latched: Latched::new(&nvm, ResetCause::General),
            timing: CoreTiming::new(&pmc, switches),
            ram,
            eefc: Eefc::new(nvm, switches),
            pmc,
            qspi: Qspi::new(switches),
            uart: Uart::new(switches),
            usb: Usb::default(),
            watchdogs: Watchdogs::new(0),
            data_cache: DataCache::default(),
            instruction_cache: InstructionCache::default(),
            watchpoints: Watchpoints::default(),
            itm: Itm::default(),
            has_debug_power: false,
            needs_attention: false,
            side_effects: 0,
            next_event: 0,
            backup: Backup::default(),
            buffered_flash_word: 0,
            clocks_set_by: Author::Monitor,
        }
    }

    pub(crate) fn reset(&mut self, cause: ResetCause) {
        self.catch_up();
        self.eefc.reset(cause);
        self.qspi
            .reset(cause, self.eefc.nvm.qspi.as_mut(), self.now);
        self.uart.reset(self.now);
        self.usb.reset();
        self.pmc = Pmc::new(self.switches);
        self.watchdogs = Watchdogs::new(self.now);
        self.data_cache = DataCache::default();
        self.instruction_cache.reset();
        self.latched = Latched::new(&self.eefc.nvm, cause);
        if cause == ResetCause::General {
            self.ram.fill_with_noise(self.now);
            self.watchpoints = Watchpoints::default();
            self.itm = Itm::default();
            self.has_debug_power = false;
        }
        self.follow_clocks();
    }

    /// Brings the peripherals up to the present.
    pub(crate) fn catch_up(&mut self) {
        self.eefc.advance(self.now);
        self.uart.advance(self.now);
        self.itm.advance(self.now);
        self.with_qspi(|qspi, outside| qspi.advance(outside));
        if self.switches.has(Switch::SecuresAtOnce) && self.eefc.nvm.is_secured() {
            self.latched.secured = true;
        }
        self.next_event = (self.eefc.busy_until())
            .min(self.uart.next_event(self.now))
            .min(self.pmc.next_event(self.now))
            .min(self.itm.next_event())
            .min(self.qspi.next_event());
    }

    /// The next moment at which a register reads differently by itself.
    #[inline]
    pub(crate) fn next_event(&mut self) -> Picos {
        self.catch_up_if_due();
        self.next_event
    }

    #[inline(always)]
    fn catch_up_if_due(&mut self) {
        if self.now >= self.next_event {
            self.catch_up();
        }
    }

    /// Has all that depends on the PMC's clocks follow a change of them.
    pub(crate) fn follow_clocks(&mut self) {
        self.timing = CoreTiming::new(&self.pmc, self.switches);
        self.uart.follow_clock(self.pmc.mck_hz);
        self.itm
            .follow(self.pmc.pck3_hz(), self.swo_pin_is_on(), self.now);
    }

    /// Equal at two moments only if RAM is, and no access in between had a side effect.
    #[inline]
    pub(crate) fn fingerprint(&self) -> (u64, u64) {
        (self.ram.fingerprint, self.side_effects)
    }

    #[inline]
    pub(crate) fn count_side_effect(&mut self) {
        self.side_effects += 1;
    }

    /// `address` must be aligned to `width`.
    #[inline(always)]
    pub(crate) fn read(
        &mut self,
        address: u32,
        width: Width,
        master: Master,
    ) -> Result<u32, BusFault> {
        let place = self.decode(address);
        if master == Master::Core {
            self.now += match place {
                Place::Peripheral => self.timing.peripheral_read,
                _ => self.timing.load,
            };
            if self.watchpoints.catch_read(address, width.bytes()) {
                self.needs_attention = true;
            }
        }
        let word = match place {
            Place::Sram(offset) | Place::Tcm(offset) => self.ram.word(offset),
            Place::Flash(offset) => self.read_flash(offset, master),
            Place::Rom(offset) => rom_image::word(offset),
            Place::Peripheral => self.read_register(address, width),
            Place::Nothing => 0,
            Place::Unmapped => return Err(BusFault),
        };
        Ok(width.extract(word, address))
    }

    /// `address` must be aligned to `width`.
    #[inline(always)]
    pub(crate) fn write(
        &mut self,
        address: u32,
        width: Width,
        value: u32,
        master: Master,
    ) -> Result<(), BusFault> {
        if master == Master::Core && self.watchpoints.catch_write(address, width.bytes()) {
            self.needs_attention = true;
        }
        match self.decode(address) {
            Place::Sram(offset) | Place::Tcm(offset) => self.ram.write(offset, width, value),
            Place::Flash(offset) => self.write_latch(offset, width, value, master),
            Place::Peripheral => {
                if master == Master::Core {
                    self.now += self.timing.peripheral_write;
                }
                self.write_register(address, width, value);
            }
            Place::Rom(_) | Place::Nothing => {}
            Place::Unmapped => return Err(BusFault),
        }
        Ok(())
    }

    /// The 64 bits of code at `address`, which must be aligned to them.
    #[inline(always)]
    pub(crate) fn fetch(&mut self, address: u32) -> Result<u64, BusFault> {
        if !self.instruction_cache.is_enabled() || matches!(self.decode(address), Place::Tcm(_)) {
            return self.fetch_from_memory(address);
        }
        match self.instruction_cache.look_up(address) {
            Some(code) => Ok(code),
            None => self.fill_instruction_cache(address),
        }
    }

    /// What [`Bus::fetch`] would give without taking any time, if `address` is in the system SRAM.
    pub(crate) fn cached_sram_code(&self, address: u32) -> Option<u64> {
        if !self.instruction_cache.is_enabled() || !matches!(self.decode(address), Place::Sram(_)) {
            return None;
        }
        self.instruction_cache.look_up(address)
    }

    #[cold]
    fn fill_instruction_cache(&mut self, address: u32) -> Result<u64, BusFault> {
        let mut line = [0; FETCHES_PER_LINE];
        for (index, code) in line.iter_mut().enumerate() {
            *code = self.fetch_from_memory(line_start(address) + index as u32 * FETCH_BYTES)?;
        }
        self.count_side_effect();
        Ok(self.instruction_cache.fill(address, line))
    }

    #[inline(always)]
    fn fetch_from_memory(&mut self, address: u32) -> Result<u64, BusFault> {
        self.now += self.timing.fetch;
        let [low, high] = match self.decode(address) {
            Place::Sram(offset) | Place::Tcm(offset) => {
                [self.ram.word(offset), self.ram.word(offset + 4)]
            }
            Place::Flash(offset) => self.fetch_from_flash(offset),
            Place::Rom(offset) => [rom_image::word(offset), rom_image::word(offset + 4)],
            Place::Nothing => [0, 0],
            Place::Peripheral | Place::Unmapped => return Err(BusFault),
        };
        Ok(u64::from(high) << 32 | u64::from(low))
    }
}
