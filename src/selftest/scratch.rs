//! The destructive part: erases, writes and times one sector, and then restores it.

use std::{ops::Range, time::Duration};

use super::checks::{Checks, Seen};
use crate::{
    board::Board,
    chip::{
        GpnvmBit, Locks, Part,
        geometry::{BLOCK_BYTES, SECTOR_BYTES, is_erased},
    },
    connection::Access,
    connection::Control,
    error::{ErrorKind, Result},
    flash::{Boot, FlashOptions, SavedFile},
    image::{Image, Segments, ihex},
    memory::{
        FlashMemory, digest,
        eefc::{State, WORN_HELP},
    },
    observer::Observer,
    range::range_of,
};

/// Halfway between the datasheet's typical time for a sector and its maximum.
const SLOW_SECTOR_ERASE: Duration = Duration::from_millis(1_150);

fn last_sector(part: Part) -> Range<u32> {
    range_of(part.flash().end - SECTOR_BYTES as u32, SECTOR_BYTES)
}

pub(super) fn check_unlocked(part: Part, state: &State) -> Result<()> {
    let locks = state.locks.intersection(Locks::covering(last_sector(part)));
    if locks.is_empty() {
        return Ok(());
    }
    Err(ErrorKind::Locked.error(
        "the last sector, which the test uses, is locked",
        format!("`samtool unlock {locks}` lifts that."),
    ))
}

pub(super) fn check(
    board: &mut Board,
    options: &FlashOptions,
    checks: &mut Checks,
    observer: &mut dyn Observer,
) -> Result<()> {
    let state = board.state()?;
    let sector = last_sector(board.part());
    let original = Segments::of(sector.start, board.read(sector.clone(), options, observer)?);
    // Its own extension keeps the restoring job from setting it aside.
    let file = SavedFile::new(
        options.save_folder.as_deref(),
        &board.unique_id()?,
        &original,
        "ihex",
    );
    file.write(ihex::write(&original).as_bytes())?;

    // If firmware may reach into the sector, it must not boot until that is whole again.
    let clears_boot =
        state.gpnvm.boots_from_flash() && !is_erased(&original.padded(sector.clone()));
    let clock = board.connection().clock().clone();
    let timed = board
        .connection()
        .with_eefc(Access::Write(options.stub()), |eefc| {
            if clears_boot {
                let mut state = eefc.state()?;
                let boots_from_rom = state.gpnvm.with(GpnvmBit::BOOT, false);
                eefc.set_gpnvm(&mut state, boots_from_rom)?;
            }
            exercise(eefc, &sector, || clock.now())
        });
    checks.add("slow-flash", timed);

    let boot = if state.gpnvm.boots_from_flash() {
        Boot::Flash
    } else {
        Boot::Keep
    };
    let restoring = FlashOptions {
        boot,
        no_reset: board.control() == Control::UntilFirmwareRuns,
        force: true,
        ..options.clone()
    };
    let image = Image::from_segments(original);
    if let Err(error) = image.and_then(|image| board.flash(&image, &restoring, observer)) {
        let boot_flag = if clears_boot { " --boot flash" } else { "" };
        let help = format!(
            "The sector is not restored; `samtool flash {}{boot_flag}` does that.",
            file.path.display()
        );
        return Err(error.kind().error(error.to_string(), help).caused_by(error));
    }
    file.remove();
    Ok(())
}

fn exercise(
    memory: &mut dyn FlashMemory,
    sector: &Range<u32>,
    now: impl Fn() -> Duration,
) -> Result<Seen> {
    let geometry = memory.geometry().clone();
    // A prime, so that no two neighbouring pages are alike.
    let pattern: Vec<u8> = sector
        .clone()
        .map(|address| (address % 251) as u8)
        .collect();

    let began = now();
    memory.erase(&geometry.larger_erases[0].of(sector.clone()))?;
    memory.wait()?;
    let sector_erase = now() - began;

    let began = now();
    memory.program(sector.start, &pattern)?;
    memory.wait()?;
    let write = now() - began;
    let held = memory.digests(std::slice::from_ref(sector))?;
    if held
        .iter()
        .any(|held| held.value != digest(sector.start, &pattern))
    {
        return Err(
            ErrorKind::Mismatch.error("the sector does not hold what was written", WORN_HELP)
        );
    }

    let began = now();
    memory.erase(&geometry.block.of(range_of(sector.start, BLOCK_BYTES)))?;
    memory.wait()?;
    let block_erase = now() - began;
    let [sector_ms, write_ms, block_ms] =
        [sector_erase, write, block_erase].map(|time| time.as_millis());
    let detail = format!(
        "with the link: sector erase {sector_ms} ms, 256 page writes {write_ms} ms, 8 KiB erase {block_ms} ms"
    );
    Ok(Seen {
        differs: sector_erase > SLOW_SECTOR_ERASE,
        detail,
    })
}
