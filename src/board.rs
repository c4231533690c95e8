//! The library's handle on a chip. Each call hands its connection to the code that does the job.

use std::{ops::Range, path::Path, time::Duration};

use crate::{
    chip::{
        Gpnvm, GpnvmBit, Locks, Part, Tcm,
        geometry::{ERASED, SIGNATURE_BYTES},
    },
    connection::{Connection, Control, memory_access::Guard},
    cortex_m::{AfterReset, Core},
    error::{ErrorKind, Result},
    flash::{
        self, DIFFERS_HELP, Differences, FlashOptions, FlashReport, Info, Job, Programmed,
        Security,
        settings::{BootCheck, Change},
    },
    image::{Image, Segments},
    link::{LinkKind, Target},
    memory::{eefc::State, qspi::QspiChip},
    observer::Observer,
};

/// A chip at the other end of a link.
///
/// Over SWD, a job that changes anything stops the firmware; dropping the board starts it again.
///
/// A board stands for one chip. If another takes its place behind the same adapter or probe, every
/// call fails with [`ErrorKind::WrongChip`], and the new chip is left as it is.
pub struct Board {
    connection: Connection,
}

/// The hidden start of an example: a blank simulated chip as `board`.
macro_rules! example {
    ($($line:literal)*) => {
        concat!(
            "\n```\n# #[cfg(feature = \"simulator\")] {\n",
            "# use samtool::simulator::{Bench, Chip, Nvm, SwdSettings, Wiring};\n",
            "# let chip = Chip::new(Nvm::blank(\"SAME70Q21\".parse().unwrap(), 1), &[]);\n",
            "# let bench = Bench::new(chip, Wiring::Swd(SwdSettings::default()));\n",
            "# let mut board = samtool::Board::simulated(&bench, &Default::default())?;\n",
            $($line, "\n",)*
            "# }\n# Ok::<(), samtool::Error>(())\n```"
        )
    };
}

impl Board {
    /// Finds the board, connects to it and identifies its chip.
    pub fn connect(target: &Target, observer: &mut dyn Observer) -> Result<Board> {
        Ok(Board {
            connection: Connection::open(target, observer)?,
        })
    }

    /// As [`Board::connect`], to a simulated board. `target` gives only the link's settings.
    #[cfg(feature = "simulator")]
    pub fn simulated(bench: &samtool_simulator::Bench, target: &Target) -> Result<Board> {
        Ok(Board {
            connection: Connection::simulated(bench, target)?,
        })
    }

    /// Which chip it is.
    pub fn part(&self) -> Part {
        self.connection.part()
    }

    /// How it is connected.
    pub fn link_kind(&self) -> LinkKind {
        self.connection.kind()
    }

    /// Reads the chip's identity and settings. Running firmware is paused for a moment.
    pub fn info(&mut self) -> Result<Info> {
        flash::info::read(&mut self.connection)
    }

    /// The chip's 128-bit unique ID, in address order.
    pub fn unique_id(&mut self) -> Result<[u8; 16]> {
        self.connection.unique_id()
    }

    /// Resets the chip. A link to the ROM monitor is gone afterwards if the chip boots from flash.
    pub fn reset(&mut self) -> Result<()> {
        self.connection.reset(AfterReset::Run)
    }

    /// Erases what is needed, writes, verifies, sets the boot bit for a bootable image, and resets.
    /// Bytes outside the image are kept.
    pub fn flash(
        &mut self,
        image: &Image,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<FlashReport> {
        Job::for_image(self.part(), image, options, observer)?.run(&mut self.connection, observer)
    }

    /// Erases exactly this range. If that takes the vector table, the chip boots from ROM afterwards.
    pub fn erase(
        &mut self,
        range: Range<u32>,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<FlashReport> {
        Job::for_erase(self.part(), range, options)?.run(&mut self.connection, observer)
    }

    /// Succeeds if the flash holds the image, with no uncorrected ECC error. Of `options` it heeds
    /// `verify` and `no_stub`.
    pub fn verify(
        &mut self,
        image: &Image,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<()> {
        self.differences(image, options, observer)?
            .into_result(DIFFERS_HELP)
    }

    /// Reads flash, and warns of each ECC error. Of `options` it heeds `no_stub`.
    pub fn read(
        &mut self,
        range: Range<u32>,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<Vec<u8>> {
        Ok(flash::read::read(&mut self.connection, range, options, observer)?.bytes)
    }

    /// Identifies the NOR flash on the QSPI. [`Board::flash`], [`Board::erase`], [`Board::verify`] and
    /// [`Board::read`] reach it from [`crate::QSPI_BASE`] on. Over SWD all of them stop the firmware then.
    #[doc = example!("assert_eq!(board.qspi().unwrap_err().to_string(), \"no QSPI flash answers\");")]
    pub fn qspi(&mut self) -> Result<QspiChip> {
        flash::external::identify(&mut self.connection)
    }

    /// Reads the GPNVM bits.
    #[doc = example!("assert!(!board.gpnvm()?.boots_from_flash());")]
    pub fn gpnvm(&mut self) -> Result<Gpnvm> {
        Ok(self.state()?.gpnvm)
    }

    /// Sets one GPNVM bit, by its number, and returns them all. Bit 6 is reserved. For bit 0 see
    /// [`Board::secure`], and for bits 7 and 8 [`Board::set_tcm`].
    #[doc = example!("let gpnvm = board.set_gpnvm_bit(2, &mut ())?;" "assert_eq!(gpnvm.bits() & 0b100, 0b100);")]
    pub fn set_gpnvm_bit(&mut self, number: u8, observer: &mut dyn Observer) -> Result<Gpnvm> {
        let bit = GpnvmBit::numbered(number)?;
        self.apply_to_gpnvm(|gpnvm| gpnvm.with(bit, true), observer)
    }

    /// Clears one GPNVM bit, by its number, and returns them all. Only the ERASE pin clears bit 0.
    #[doc = example!("board.set_gpnvm_bit(2, &mut ())?;" "let gpnvm = board.clear_gpnvm_bit(2, &mut ())?;" "assert_eq!(gpnvm.bits() & 0b100, 0);")]
    pub fn clear_gpnvm_bit(&mut self, number: u8, observer: &mut dyn Observer) -> Result<Gpnvm> {
        let bit = GpnvmBit::numbered(number)?;
        self.apply_to_gpnvm(|gpnvm| gpnvm.with(bit, false), observer)
    }

    /// Makes the chip boot from flash at its next reset. It warns if there is nothing to boot.
    #[doc = example!("assert!(board.boot_from_flash(&mut ())?.boots_from_flash());")]
    pub fn boot_from_flash(&mut self, observer: &mut dyn Observer) -> Result<Gpnvm> {
        self.apply_to_gpnvm(|gpnvm| gpnvm.with(GpnvmBit::BOOT, true), observer)
    }

    /// Makes the chip boot into the ROM monitor at its next reset.
    #[doc = example!("board.boot_from_flash(&mut ())?;" "assert!(!board.boot_from_rom(&mut ())?.boots_from_flash());")]
    pub fn boot_from_rom(&mut self, observer: &mut dyn Observer) -> Result<Gpnvm> {
        self.apply_to_gpnvm(|gpnvm| gpnvm.with(GpnvmBit::BOOT, false), observer)
    }

    /// Sets the TCM size from the next reset on. A size that leaves no SRAM needs the observer's consent.
    #[doc = example!("let tcm = samtool::Tcm::from_kib(32).unwrap();" "assert_eq!(board.set_tcm(tcm, &mut ())?.tcm().kib(), 32);")]
    pub fn set_tcm(&mut self, tcm: Tcm, observer: &mut dyn Observer) -> Result<Gpnvm> {
        self.apply_to_gpnvm(|gpnvm| gpnvm.with_tcm(tcm), observer)
    }

    /// Sets the security bit, which only the ERASE pin clears. It needs the observer's consent, and
    /// a board that boots its firmware. Of `options` it heeds `force`, which does without the latter.
    #[doc = example!(
        "struct Consent;"
        "impl samtool::Observer for Consent {"
        "    fn consents_to(&mut self, step: &str, _: &str) -> bool {"
        "        step == \"secure\""
        "    }"
        "}"
        ""
        "// A stack pointer, a reset vector, and a loop."
        "let program = [0, 0, 0x41, 0x20, 9, 0, 0x40, 0, 0xFE, 0xE7];"
        "let image = samtool::Image::from_bytes(samtool::FLASH_BASE, &program)?;"
        "let options = samtool::FlashOptions::default();"
        "board.flash(&image, &options, &mut ())?;"
        "assert!(board.secure(&options, &mut ()).is_err());"
        "assert_eq!(board.secure(&options, &mut Consent)?, samtool::Security::Confirmed);"
    )]
    pub fn secure(
        &mut self,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<Security> {
        let secured = |gpnvm: Gpnvm| gpnvm.with(GpnvmBit::SECURITY, true);
        let (_, security) =
            self.change_gpnvm(secured, BootCheck::unless_forced(options.force), observer)?;
        Ok(security.unwrap_or(Security::Confirmed))
    }

    /// Reads which regions are locked.
    #[doc = example!("assert!(board.locks()?.is_empty());")]
    pub fn locks(&mut self) -> Result<Locks> {
        Ok(self.state()?.locks)
    }

    /// Locks these regions too, and returns all that are locked.
    #[doc = example!("let bootloader = samtool::Locks::covering(0x40_0000..0x40_8000);" "assert_eq!(board.lock(bootloader)?.to_string(), \"0-1\");")]
    pub fn lock(&mut self, regions: Locks) -> Result<Locks> {
        Ok(self.add_locks(regions)?.after)
    }

    /// Unlocks these regions, and returns those that stay locked.
    #[doc = example!("board.lock(\"0-3\".parse().unwrap())?;" "assert_eq!(board.unlock(\"1\".parse().unwrap())?.to_string(), \"0,2-3\");")]
    pub fn unlock(&mut self, regions: Locks) -> Result<Locks> {
        Ok(self.remove_locks(regions)?.after)
    }

    /// Reads the 512 bytes of the user signature.
    #[doc = example!("assert_eq!(board.read_signature()?, [0xFF; 512]);")]
    pub fn read_signature(&mut self) -> Result<Vec<u8>> {
        Ok(flash::signature::read(&mut self.connection, &mut ())?.value)
    }

    /// Writes bytes into the user signature, and keeps the others. False if they were there already.
    /// Of `options` it heeds `save_folder`.
    #[doc = example!(
        "let options = samtool::FlashOptions::default();"
        "assert!(board.write_signature(16, b\"SN-0042\", &options, &mut ())?);"
        "assert_eq!(&board.read_signature()?[16..23], b\"SN-0042\");"
    )]
    pub fn write_signature(
        &mut self,
        offset: usize,
        bytes: &[u8],
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<bool> {
        if offset.saturating_add(bytes.len()) > SIGNATURE_BYTES {
            return Err(ErrorKind::Usage.error(
                format!(
                    "{} bytes at offset {offset} do not fit the signature",
                    bytes.len()
                ),
                format!("It has {SIGNATURE_BYTES} bytes."),
            ));
        }
        let changes = Segments::of(offset as u32, bytes.to_vec());
        self.change_signature(&changes, options.save_folder.as_deref(), observer)
    }

    /// Erases the user signature. False if it was erased already. Of `options` it heeds `save_folder`.
    #[doc = example!(
        "let options = samtool::FlashOptions::default();"
        "board.write_signature(0, b\"old\", &options, &mut ())?;"
        "assert!(board.erase_signature(&options, &mut ())?);"
        "assert_eq!(board.read_signature()?, [0xFF; 512]);"
    )]
    pub fn erase_signature(
        &mut self,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<bool> {
        self.write_signature(0, &[ERASED; SIGNATURE_BYTES], options, observer)
    }

    /// Reads memory, or registers as aligned words. Through the ROM monitor it refuses an address at
    /// which nothing is known to answer, as that would hang the monitor.
    #[doc = example!("let cidr = board.read_memory(0x400E_0940, 4)?;" "assert_eq!(cidr, board.part().cidr().to_le_bytes());")]
    pub fn read_memory(&mut self, address: u32, length: usize) -> Result<Vec<u8>> {
        self.connection
            .read_memory(address, length, None, Guard::On)
    }

    /// Writes RAM, or registers as aligned words, with the same care as [`Board::read_memory`].
    /// Flash is written by [`Board::flash`].
    #[doc = example!("board.write_memory(0x2041_0000, b\"hello\")?;" "assert_eq!(board.read_memory(0x2041_0000, 5)?, b\"hello\");")]
    pub fn write_memory(&mut self, address: u32, bytes: &[u8]) -> Result<()> {
        self.connection
            .write_memory(address, bytes, None, Guard::On)
    }

    fn apply_to_gpnvm(
        &mut self,
        change: impl FnOnce(Gpnvm) -> Gpnvm,
        observer: &mut dyn Observer,
    ) -> Result<Gpnvm> {
        let (change, security) = self.change_gpnvm(change, BootCheck::Required, observer)?;
        if security == Some(Security::Unconfirmed) {
            return Ok(change.after.with(GpnvmBit::SECURITY, false));
        }
        Ok(change.after)
    }
}

/// What the command line and the factory need beyond the public API.
impl Board {
    /// For a job that is not a method here.
    pub(crate) fn connection(&mut self) -> &mut Connection {
        &mut self.connection
    }

    /// Fails unless the link is a probe.
    pub(crate) fn core(&mut self) -> Result<&mut Core> {
        self.connection.core()
    }

    pub(crate) fn control(&self) -> Control {
        self.connection.control()
    }

    /// The ROM monitor's version, or the probe's name.
    pub(crate) fn peer(&self) -> &str {
        self.connection.peer_name()
    }

    /// The time on the link's clock, which for a simulated board is the chip's.
    pub(crate) fn now(&self) -> Duration {
        self.connection.now()
    }

    pub(crate) fn state(&mut self) -> Result<State> {
        self.connection.state()
    }

    pub(crate) fn reset_then(&mut self, after: AfterReset) -> Result<()> {
        self.connection.reset(after)
    }

    /// The first half of [`Board::flash`]. [`Programmed`] has the second.
    pub(crate) fn program(
        &mut self,
        image: &Image,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<Programmed> {
        Job::for_image(self.part(), image, options, observer)?
            .program(&mut self.connection, observer)
    }

    pub(crate) fn differences(
        &mut self,
        image: &Image,
        options: &FlashOptions,
        observer: &mut dyn Observer,
    ) -> Result<Differences> {
        flash::read::differences(&mut self.connection, image, options, observer)
    }

    pub(crate) fn change_gpnvm(
        &mut self,
        change: impl FnOnce(Gpnvm) -> Gpnvm,
        boot_check: BootCheck,
        observer: &mut dyn Observer,
    ) -> Result<(Change<Gpnvm>, Option<Security>)> {
        flash::settings::change_gpnvm(&mut self.connection, change, boot_check, observer)
    }

    pub(crate) fn add_locks(&mut self, regions: Locks) -> Result<Change<Locks>> {
        regions.check_exist(self.part())?;
        flash::settings::change_locks(&mut self.connection, |locks| locks.union(regions))
    }

    pub(crate) fn remove_locks(&mut self, regions: Locks) -> Result<Change<Locks>> {
        regions.check_exist(self.part())?;
        flash::settings::change_locks(&mut self.connection, |locks| locks.without(regions))
    }

    /// `changes` holds bytes at their offsets in the page.
    pub(crate) fn change_signature(
        &mut self,
        changes: &Segments,
        save_folder: Option<&Path>,
        observer: &mut dyn Observer,
    ) -> Result<bool> {
        flash::signature::write(&mut self.connection, changes, save_folder, observer)
    }
}
