//! Taking the chip over from its firmware: reset, watchdogs and clocks.

use std::time::Duration;

use super::Swd;
use crate::{
    Result,
    chip::registers::{CKGR_PLLAR, EEFC_FMR, PMC_MCKR},
    link::Link,
};

/// WDT_MR and RSWDT_MR. Each can be written once after a reset.
const WATCHDOG_MODES: [u32; 2] = [0x400E_1854, 0x400E_1904];
const WDDIS: u32 = 1 << 15;
const PMC_SR: u32 = 0x400E_0668;
const LOCKA: u32 = 1 << 1;
const MCKRDY: u32 = 1 << 3;

const RC_HZ: u32 = 12_000_000;
/// The RC oscillator times 20, which is within the PLL's range, and halved by the prescaler.
const FAST_HZ: u32 = 120_000_000;
const PLLAR_TIMES_20: u32 = 1 << 29 | 19 << 16 | 0x3F << 8 | 1;
const MCKR_MAIN_HALVED: u32 = 0x11;
const MCKR_PLLA_HALVED: u32 = 0x12;
/// Good for 137 MHz at 1.7 V, which leaves room for the RC oscillator's error.
const FMR_SIX_WAIT_STATES: u32 = 1 << 26 | 6 << 8;

impl Swd {
    /// Halts whatever runs. It will be started again by a reset.
    pub(crate) fn stop_firmware(&mut self) -> Result<()> {
        self.taken_over = true;
        self.halt()
    }

    /// Resets and halts the core and stops both watchdogs. The next reset undoes all of it.
    pub(crate) fn take_over(&mut self) -> Result<()> {
        self.taken_over = true;
        self.reset_and_halt()?;
        for address in WATCHDOG_MODES {
            // The other fields must keep their values when WDDIS is set.
            let mode = self.read_word(address)?;
            if mode & WDDIS == 0 {
                self.write_word(address, mode | WDDIS)?;
            }
        }
        Ok(())
    }

    pub(crate) fn is_taken_over(&self) -> bool {
        self.taken_over
    }

    /// Leaves a program that was started in SRAM running when the link closes.
    pub(crate) fn leave_running(&mut self) {
        self.taken_over = false;
    }

    /// Speeds the core up from its reset clock, and returns the frequency that it has.
    pub(crate) fn raise_clock(&mut self) -> Result<u32> {
        self.write_word(EEFC_FMR, FMR_SIX_WAIT_STATES)?;
        let steps = [
            (CKGR_PLLAR, PLLAR_TIMES_20, LOCKA, RC_HZ),
            (PMC_MCKR, MCKR_MAIN_HALVED, MCKRDY, RC_HZ),
            (PMC_MCKR, MCKR_PLLA_HALVED, MCKRDY, RC_HZ / 2),
        ];
        for (register, value, ready, hz_before) in steps {
            self.write_word(register, value)?;
            let deadline = self.deadline(Duration::from_millis(100));
            while self.read_word(PMC_SR)? & ready == 0 {
                if deadline.has_passed() {
                    return Ok(hz_before);
                }
            }
        }
        Ok(FAST_HZ)
    }
}
