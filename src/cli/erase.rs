//! `erase`.

use clap::{ArgGroup, Args};

use super::{
    context::Context, job_report::JobReport, report::Output, schema::Catalog, values::Extent,
};
use crate::{connection::Control, error::Result, flash::FlashOptions, number::span};

pub(super) fn reports(catalog: &mut Catalog) {
    catalog.add::<JobReport>(&["erase"]);
}

/// Erase all the flash, or exactly one range
///
/// The bytes around the range are kept. If the vector table goes, the chip is set to boot from ROM.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  samtool erase --all\n  samtool erase --address 0x4FE000 --length 8K",
    group(ArgGroup::new("what").required(true).args(["all", "address", "offset"])),
    group(ArgGroup::new("start").args(["address", "offset"]).requires("length"))
)]
pub(super) struct Erase {
    /// The whole internal flash. The user signature stays
    #[arg(long, conflicts_with = "length")]
    all: bool,
    #[command(flatten)]
    extent: Extent,
    /// Lift the locks that are in the way, and put them back afterwards
    #[arg(long)]
    unlock: bool,
    /// Run no code on the chip
    #[arg(long)]
    no_stub: bool,
    /// Print the plan and change nothing
    #[arg(long)]
    dry_run: bool,
}

impl Erase {
    pub(super) fn run(self, context: &mut Context) -> Result<Output> {
        let mut board = context.connect()?;
        let range = self.extent.on_board(&mut board)?;
        let options = FlashOptions {
            unlock: self.unlock,
            no_stub: self.no_stub,
            dry_run: self.dry_run,
            // The monitor stays for the next command. A probe has stopped the firmware, and starts
            // it again.
            no_reset: board.control() == Control::UntilFirmwareRuns,
            ..context.options.flash_options()
        };
        let subject = format!("erasing {}", span(&range));
        let began = board.now();
        let job = board.erase(range, &options, context.observer())?;
        let report = JobReport::new(job, &board, &options, subject, began);
        Ok(Output::new(&report))
    }
}
