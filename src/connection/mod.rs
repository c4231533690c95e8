//! A link to one identified chip. This is the one place that knows which kind of link it is.

mod engines;
mod identify;
pub(crate) mod memory_access;

use std::time::Duration;

pub(crate) use engines::{Access, Stub};

use crate::{
    chip::{Part, PartPattern},
    cortex_m::{AfterReset, Approach, Core},
    error::{Error, ErrorKind, Result},
    link::{Clock, Link, LinkKind, Target, Transport, samba::Monitor},
    loader::EarlyLoader,
    memory::eefc::{Identity, State, UniqueId},
    observer::Observer,
};

/// What answers at the other end.
pub(crate) enum Peer {
    Monitor(Monitor),
    Core(Core),
}

impl Peer {
    fn connect(transport: Transport, target: &Target) -> Result<Peer> {
        let approach = if target.connect_under_reset {
            Approach::UnderReset
        } else {
            Approach::WhileRunning
        };
        Ok(match transport {
            Transport::Monitor(monitor) => Peer::Monitor(monitor),
            Transport::Swd(swd) => Peer::Core(Core::connect(swd, approach)?),
        })
    }

    pub(crate) fn link(&mut self) -> &mut dyn Link {
        match self {
            Peer::Monitor(monitor) => monitor,
            Peer::Core(core) => core,
        }
    }
}

/// How long the host has a say on the chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    /// The ROM monitor is itself a program on the chip: it can hang, and the firmware replaces it.
    UntilFirmwareRuns,
    /// A probe stops the firmware for a job, and can take the core back after starting it.
    Always,
}

/// How a chip that has just been secured was restarted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restart {
    NotTried,
    Requested,
    /// It no longer answered, so only the probe's reset line was left.
    ByPinOnly,
}

pub(crate) struct Connection {
    peer: Peer,
    part: Part,
    identity: Identity,
    is_in_step: bool,
    early_loader: Option<EarlyLoader>,
    /// The link has been resynchronised since the unique ID was last read.
    may_be_another_chip: bool,
}

pub(crate) fn needs_probe() -> Error {
    ErrorKind::Usage.error(
        "this needs a debug probe: the ROM monitor cannot control the core",
        "Connect a probe and use --link swd.",
    )
}

fn expected_part(target: &Target) -> Result<Option<PartPattern>> {
    let Some(name) = &target.chip else {
        return Ok(None);
    };
    match name.parse() {
        Ok(pattern) => Ok(Some(pattern)),
        Err(cause) => Err(ErrorKind::Usage.error(cause, "Correct the part's name.")),
    }
}

impl Connection {
    pub(crate) fn open(target: &Target, observer: &mut dyn Observer) -> Result<Connection> {
        let expected = expected_part(target)?;
        let peer = target.open(observer, |transport| Peer::connect(transport, target))?;
        Connection::identify(peer, expected, target)
    }

    #[cfg(feature = "simulator")]
    pub(crate) fn simulated(
        bench: &samtool_simulator::Bench,
        target: &Target,
    ) -> Result<Connection> {
        let expected = expected_part(target)?;
        let transport = crate::link::simulated::connect(bench, target)?;
        Connection::identify(Peer::connect(transport, target)?, expected, target)
    }

    fn identify(
        mut peer: Peer,
        expected: Option<PartPattern>,
        target: &Target,
    ) -> Result<Connection> {
        let (part, early_loader) = match identify::find_part(&mut peer, target) {
            Ok(found) => found,
            Err(error) => {
                if let Peer::Core(core) = &mut peer {
                    let _ = core.release();
                }
                return Err(error);
            }
        };
        let connection = Connection {
            peer,
            part,
            identity: Identity::default(),
            is_in_step: true,
            early_loader,
            may_be_another_chip: false,
        };
        if let Some(pattern) = expected {
            pattern.check(part)?;
        }
        Ok(connection)
    }

    pub(crate) fn part(&self) -> Part {
        self.part
    }

    pub(crate) fn kind(&self) -> LinkKind {
        match &self.peer {
            Peer::Monitor(monitor) => monitor.kind(),
            Peer::Core(_) => LinkKind::Swd,
        }
    }

    pub(crate) fn control(&self) -> Control {
        match self.peer {
            Peer::Monitor(_) => Control::UntilFirmwareRuns,
            Peer::Core(_) => Control::Always,
        }
    }

    /// On UART0, noise can turn the ROM's block read into one of megabytes.
    pub(crate) fn needs_loader_for_block_reads(&self) -> bool {
        self.kind() == LinkKind::Uart
    }

    /// The ROM monitor's version, or the probe's name.
    pub(crate) fn peer_name(&self) -> &str {
        match &self.peer {
            Peer::Monitor(monitor) => monitor.version(),
            Peer::Core(core) => core.probe_name(),
        }
    }

    pub(crate) fn clock(&self) -> &Clock {
        match &self.peer {
            Peer::Monitor(monitor) => monitor.clock(),
            Peer::Core(core) => core.clock(),
        }
    }

    pub(crate) fn now(&self) -> Duration {
        self.clock().now()
    }

    /// For the top of a command, which hands the monitor or the core to the code that needs it.
    pub(crate) fn peer(&mut self) -> Result<&mut Peer> {
        self.get_in_step()?;
        Ok(&mut self.peer)
    }

    pub(crate) fn core(&mut self) -> Result<&mut Core> {
        match self.peer()? {
            Peer::Core(core) => Ok(core),
            Peer::Monitor(_) => Err(needs_probe()),
        }
    }

    pub(crate) fn state(&mut self) -> Result<State> {
        self.with_eefc(Access::Query, |eefc| eefc.state())
    }

    /// Fails if it is not the one that was read first.
    pub(crate) fn unique_id(&mut self) -> Result<UniqueId> {
        let is_first_time = self.identity.known().is_none();
        self.with_eefc(Access::Query, |eefc| {
            if is_first_time {
                // While the ERASE pin is high the ID is junk, and the descriptor shows that.
                eefc.state()?;
            }
            eefc.unique_id()
        })
    }

    fn dismiss_early_loader(&mut self) {
        if let (Some(loader), Peer::Monitor(monitor)) = (self.early_loader.take(), &mut self.peer) {
            self.is_in_step = loader.dismiss(monitor).is_ok();
        }
    }

    fn get_in_step(&mut self) -> Result<()> {
        self.identity.check_unchanged()?;
        self.dismiss_early_loader();
        if self.is_in_step {
            return Ok(());
        }
        self.peer.link().resynchronise()?;
        self.is_in_step = true;
        self.may_be_another_chip = true;
        Ok(())
    }

    /// Resets the chip. A link to the ROM monitor is gone afterwards if the chip boots from flash.
    pub(crate) fn reset(&mut self, after: AfterReset) -> Result<()> {
        let mut outcome = self.reset_once(after);
        if matches!(self.peer, Peer::Core(_)) && outcome.as_ref().is_err_and(Error::is_link_fault) {
            self.is_in_step = false;
            outcome = self.reset_once(after);
        }
        // The core must not stay in the loader, and the pin may still work.
        if let Peer::Core(core) = &mut self.peer
            && outcome.is_err()
            && !self.identity.has_changed()
        {
            let _ = core.pulse_reset_pin();
        }
        outcome
    }

    fn reset_once(&mut self, after: AfterReset) -> Result<()> {
        self.get_in_step()?;
        if self.may_be_another_chip && self.identity.known().is_some() {
            self.unique_id()?;
        }
        match &mut self.peer {
            Peer::Core(core) => core.reset(after),
            Peer::Monitor(monitor) => {
                self.is_in_step = false;
                monitor.reset()
            }
        }
    }

    /// Ends a job. False if the chip is left in the ROM monitor, or halted at its reset vector.
    pub(crate) fn end_job(&mut self, after: AfterReset) -> Result<bool> {
        if matches!(self.peer, Peer::Monitor(_)) && after == AfterReset::Halt {
            return Ok(false);
        }
        self.reset(after)?;
        Ok(after == AfterReset::Run)
    }

    pub(crate) fn is_another_chip(&self) -> bool {
        self.identity.has_changed()
    }

    /// A secured chip shuts a probe out at its next reset, so that reset cannot be the usual one.
    pub(crate) fn restarts_when_secured(&self) -> bool {
        matches!(self.peer, Peer::Core(_))
    }

    pub(crate) fn restart_secured(&mut self) -> Restart {
        match &mut self.peer {
            Peer::Core(core) if !self.identity.has_changed() => {
                if core.restart_secured() {
                    Restart::Requested
                } else {
                    Restart::ByPinOnly
                }
            }
            _ => Restart::NotTried,
        }
    }
}

impl Drop for Connection {
    /// Lets the firmware run, if it was stopped only for the sake of a job.
    fn drop(&mut self) {
        self.dismiss_early_loader();
        let Peer::Core(core) = &mut self.peer else {
            return;
        };
        if self.identity.has_changed() {
            return;
        }
        let _ = if core.is_taken_over() {
            self.reset(AfterReset::Run)
        } else {
            core.release()
        };
    }
}
