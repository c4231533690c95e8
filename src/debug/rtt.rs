//! The firmware's RTT channels, through probe-rs.

use std::{ops::Range, sync::mpsc::Receiver, time::Duration};

use probe_rs::{
    Core, CoreStatus,
    rtt::{self, Rtt, ScanRegion},
};

use crate::{
    Board, Error, ErrorKind, Observer, Result,
    link::{Clock, swd::causes},
};

pub(crate) const CONTROL_BLOCK_SYMBOL: &str = "_SEGGER_RTT";
/// Firmware that has just been reset needs a moment to set the control block up.
const SEARCH_TIME: Duration = Duration::from_secs(5);
const POLL_INTERVAL: Duration = Duration::from_millis(5);

pub(crate) struct Console<'a> {
    /// `None` searches the RAM.
    pub(crate) control_block: Option<u32>,
    pub(crate) channel: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) input: Receiver<Vec<u8>>,
    /// False when nobody reads any more.
    pub(crate) output: &'a mut dyn FnMut(&[u8]) -> bool,
}

fn lost(error: impl std::error::Error) -> Error {
    Error::link_lost(format!("RTT: {}", causes(&error)))
}

impl Board {
    /// Follows the firmware until the core halts, the time is up or the observer stops it.
    pub(crate) fn follow_rtt(&mut self, console: Console, observer: &mut dyn Observer) -> Result<()> {
        self.swd()?;
        let (rams, clock) = (self.rams()?, self.link.clock().clone());
        let mut session = self.swd()?.start_session()?;
        let mut core = session.core(0).map_err(lost)?;
        let mut rtt = attach(&mut core, console.control_block, &rams, &clock, observer)?;
        let deadline = console.time_limit.map(|limit| clock.deadline(limit));
        let (mut buffer, mut unsent) = (vec![0; 16 << 10], Vec::new());
        while !deadline.as_ref().is_some_and(|deadline| deadline.has_passed()) {
            observer.check_stop()?;
            // Before the read, so that the last words of a program that halts are not lost.
            let status = core.status().map_err(lost)?;
            let up = rtt.up_channel(console.channel).ok_or_else(|| {
                ErrorKind::Usage.error(
                    format!("the firmware has no RTT channel {}", console.channel),
                    "Choose another with --channel.",
                )
            })?;
            let count = up.read(&mut core, &mut buffer).map_err(lost)?;
            if !(console.output)(&buffer[..count]) {
                break;
            }
            if unsent.is_empty() {
                unsent = console.input.try_recv().unwrap_or_default();
            }
            if let Some(down) = rtt.down_channel(console.channel).filter(|_| !unsent.is_empty()) {
                unsent.drain(..down.write(&mut core, &unsent).map_err(lost)?);
            }
            match status {
                _ if count > 0 => {}
                CoreStatus::Halted(_) => {
                    observer.note("the core has halted");
                    break;
                }
                CoreStatus::LockedUp => {
                    return Err(ErrorKind::Other.error("the core has locked up", "`samtool fault` says why."));
                }
                _ => clock.idle(POLL_INTERVAL),
            }
        }
        Ok(())
    }
}

fn attach(
    core: &mut Core,
    address: Option<u32>,
    rams: &[Range<u32>],
    clock: &Clock,
    observer: &dyn Observer,
) -> Result<Rtt> {
    let ranges =
        rams.iter().filter(|ram| !ram.is_empty()).map(|ram| u64::from(ram.start)..u64::from(ram.end));
    let region = address
        .map_or_else(|| ScanRegion::Ranges(ranges.collect()), |address| ScanRegion::Exact(address.into()));
    let deadline = clock.deadline(SEARCH_TIME);
    loop {
        match Rtt::attach_region(core, &region) {
            Ok(rtt) => return Ok(rtt),
            Err(rtt::Error::Probe(error)) => return Err(lost(error)),
            Err(error) if deadline.has_passed() => {
                return Err(ErrorKind::Other.error(
                    format!(
                        "no usable RTT control block: {}",
                        error.to_string().lines().next().unwrap_or_default()
                    ),
                    "Check that the firmware runs and sets RTT up. --elf gives the block's address.",
                ));
            }
            Err(_) => observer.check_stop()?,
        }
        clock.idle(10 * POLL_INTERVAL);
    }
}
