//! What the chip forbids. The model carries on as the silicon plausibly would, and keeps a record.

use thiserror::Error;

/// One thing done to the chip that its datasheet, or its known behaviour, forbids.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Violation {
    #[error("illegal EEFC command {0:#010x}")]
    IllegalCommand(u32),
    #[error("EEFC command {0:#010x} while the controller was busy")]
    CommandWhileBusy(u32),
    #[error("32-page erase in the small sectors")]
    BigEraseInSmallSectors,
    #[error("the reserved GPNVM bit 6 was written")]
    ReservedGpnvmWritten,
    #[error("the 128-bit word at flash offset {0:#x} was programmed twice")]
    WordProgrammedTwice(usize),
    #[error("the latch was written with less than 32 bits")]
    NarrowLatchWrite,
    #[error("the latch was written out of order")]
    LatchOutOfOrder,
    #[error("no barrier between the last latch word and the command")]
    MissingBarrier,
    #[error("flash was accessed while it was being programmed or wholly erased")]
    FlashAccessWhileBusy,
    #[error("code was fetched from flash while the unique ID or the signature hid it")]
    FetchFromHiddenFlash,
    #[error("flash was accessed with {wait_states} wait states at {mck_hz} Hz")]
    TooFewWaitStates { wait_states: u32, mck_hz: u64 },
    #[error("illegal clock change: {0}")]
    Clock(&'static str),
    #[error("the register at {0:#010x} was accessed with less than 32 bits")]
    NarrowRegisterAccess(u32),
    #[error("UART0 misused: {0}")]
    Uart(&'static str),
    #[error("the monitor faulted at {0:#010x} and hangs")]
    MonitorFault(u32),
    #[error("the monitor's own SRAM was overwritten")]
    MonitorSramOverwritten,
    #[error("the G contract was broken: {0}")]
    GoContract(&'static str),
    #[error("R of {0} bytes stalls on USB")]
    UsbReadStalls(u32),
    #[error("bytes followed a command in its USB packet")]
    MergedUsbPacket,
    #[error("SWD misused: {0}")]
    Swd(&'static str),
}

/// Each violation once, and no more than a person would read.
#[derive(Debug, Default)]
pub(crate) struct Violations(Vec<Violation>);

impl Violations {
    pub(crate) fn record(&mut self, violation: Violation) {
        if self.0.len() < 64 && !self.0.contains(&violation) {
            self.0.push(violation);
        }
    }

    pub(crate) fn all(&self) -> &[Violation] {
        &self.0
    }
}
