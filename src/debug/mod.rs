//! Looking at a running chip: memory, the core, fault reports, GDB and RTT.

pub(crate) mod control;
pub(crate) mod fault;
pub(crate) mod gdb;
mod memory;
pub(crate) mod rtt;
mod run;

pub(crate) use run::RamProgram;

use crate::{Board, Error, ErrorKind, Result, link::swd::Swd};

pub(crate) fn needs_probe() -> Error {
    ErrorKind::Usage.error(
        "this needs a debug probe: the ROM monitor cannot control the core",
        "Connect a probe and use --link swd.",
    )
}

impl Board {
    pub(crate) fn swd(&mut self) -> Result<&mut Swd> {
        self.link.swd().ok_or_else(needs_probe)
    }
}
