//! One unit, and the work of each of its steps.

use super::{
    environment::Environment,
    ledger::{
        attempts::{Attempt, Verdict},
        holdings::Holdings,
    },
    line::{Arrival, Line},
    slot::{Device, Reporter, Slot, SlotEvent},
    steps::Step,
    values::{field::Filled, place::Memory, value_named},
};
use crate::{
    board::Board,
    connection::Control,
    error::{Error, ErrorKind, Result},
    flash::{FlashOptions, FlashReport, Programmed, Security},
    image::{Image, Segments},
};

const NOT_FINISHED: &str = "The unit is programmed, but neither locked nor secured.";

pub(super) struct Unit<'a> {
    pub(super) line: &'a Line,
    pub(super) slot: Slot,
    pub(super) reporter: &'a Reporter,
    pub(super) attempt: Attempt,
    pub(super) options: FlashOptions,
    /// What the ledger had for it before this attempt.
    pub(super) holdings: Holdings,
    pub(super) fields: Vec<Filled<'a>>,
    control: Control,
    board: Option<Board>,
    programmed: Option<Programmed>,
    was_started: bool,
    has_new_signature: bool,
    has_been_reset: bool,
}

impl<'a> Unit<'a> {
    pub(super) fn new(
        line: &'a Line,
        slot: Slot,
        reporter: &'a Reporter,
        board: Board,
        attempt: Attempt,
    ) -> Self {
        Unit {
            line,
            slot,
            reporter,
            attempt,
            options: line.recipe.options_for(board.part()),
            holdings: Holdings::default(),
            fields: Vec::new(),
            control: board.control(),
            board: Some(board),
            programmed: None,
            was_started: false,
            has_new_signature: false,
            has_been_reset: false,
        }
    }

    pub(super) fn run(&mut self) -> Result<()> {
        for step in Step::list(&self.line.recipe, self.control) {
            self.reporter.tell(SlotEvent::Step(step));
            let mut outcome = self.take(step);
            if outcome.as_ref().is_err_and(Error::is_link_fault) && step.can_be_repeated() {
                outcome = self.take_again_after_reset(step, outcome);
            }
            outcome.map_err(|error| self.tell_changes(error))?;
            if self.attempt.result == Verdict::AlreadyDone {
                break;
            }
        }
        Ok(())
    }

    fn take(&mut self, step: Step) -> Result<()> {
        match step {
            Step::CheckChip => self.check_chip(),
            Step::TakeValues => self.take_values(),
            Step::NoteOldValues => self.note_old_values(),
            Step::RecordStart => self.record_start(),
            Step::WriteSignature => self.write_signature(),
            Step::WriteFlash => self.write_flash(),
            Step::WriteFlashAndFinish => self.write_flash_and_finish(),
            Step::StartFirmware => self.start_firmware(),
            Step::Disconnect => self.disconnect(),
            Step::Test => self.test(),
            Step::Reconnect => self.reconnect(),
            Step::CheckSignature => self.check_signature(),
            Step::Finish => self.finish(),
            Step::AnnouncePass => Ok(()),
        }
    }

    /// Once for each unit, the fixture may bring back a ROM monitor that hangs.
    fn take_again_after_reset(&mut self, step: Step, failure: Result<()>) -> Result<()> {
        if self.control == Control::Always || self.has_been_reset {
            return failure;
        }
        self.has_been_reset = true;
        self.board = None;
        let Some(arrival) = self.line.look_after_reset(&self.slot) else {
            return failure;
        };
        let state = failure.err().map(|error| error.help().to_owned());
        let state = state.unwrap_or_default();
        self.go_on_with(arrival)
            .map_err(|error| error.and_help(state))?;
        self.reporter
            .tell_note("the ROM monitor hung, and the fixture has reset the board".into());
        self.take(step)
    }

    /// A new connection knows nothing of the old one, so the chip's identity is held here.
    fn go_on_with(&mut self, arrival: Arrival) -> Result<()> {
        let board = arrival.board?;
        if arrival.attempt.unique_id != self.attempt.unique_id {
            return Err(ErrorKind::WrongChip.error(
                format!(
                    "the board was changed: its unique ID is now {}",
                    arrival.attempt.unique_id
                ),
                "That board is untouched. Run the first one again.",
            ));
        }
        self.slot = arrival.slot;
        self.board = Some(board);
        Ok(())
    }

    fn tell_changes(&self, error: Error) -> Error {
        if self.has_new_signature {
            error.help_after_changes("The unit's values have been written to its signature.")
        } else {
            error
        }
    }

    pub(super) fn board(&mut self) -> Result<&mut Board> {
        self.board
            .as_mut()
            .ok_or_else(|| Error::link_lost("the board has been let go"))
    }

    pub(super) fn environment(&self) -> Environment<'_> {
        Environment {
            slot: &self.slot,
            attempt: &self.attempt,
            fields: &self.fields,
        }
    }

    fn check_chip(&mut self) -> Result<()> {
        let recipe = &self.line.recipe;
        recipe.check_part(self.board()?.part())?;
        if self.control == Control::UntilFirmwareRuns {
            recipe.check_suits_monitor()?;
        }
        if recipe.leaves_boot_request_unmet() {
            return Err(boot_request_unmet().and_help("Nothing was changed."));
        }
        self.holdings = self
            .line
            .ledger
            .holdings(&recipe.fields, &self.attempt.chip())?;
        let state = self.board()?.state()?;
        if let Err(secured) = state.check_unsecured() {
            return self.recognise_finished_unit(secured);
        }
        if self.options.force {
            return Ok(());
        }
        // The flash job would refuse this too, but only once the signature is written.
        let tcm = recipe.tcm().unwrap_or(state.gpnvm.tcm());
        let part = self.board()?.part();
        recipe.image.check_runs_on(part, tcm)?;
        if recipe.tcm().is_none() && tcm.kib() > 0 {
            recipe.check_stack(part, tcm)?;
        }
        Ok(())
    }

    /// A secured chip cannot be checked again, but the ledger may know that it is right.
    fn recognise_finished_unit(&mut self, secured: Error) -> Result<()> {
        let Some(pass) = self.line.ledger.last_pass(&self.attempt.chip())? else {
            return Err(secured);
        };
        self.attempt.result = Verdict::AlreadyDone;
        let recipe = &self.line.recipe;
        let mut has_every_field = true;
        for field in recipe.fields.all.iter().filter(|field| !field.is_secret) {
            match value_named(&pass.fields, &field.name) {
                Some(value) => drop(
                    self.attempt
                        .fields
                        .insert(field.name.clone(), value.clone()),
                ),
                None => has_every_field = false,
            }
        }
        self.attempt.gpnvm = pass.gpnvm;
        if pass.image_sha256 != recipe.image_sha256 || !has_every_field {
            return Err(secured.within("this unit is already done, but by another recipe"));
        }
        self.reporter.tell_note(format!(
            "already done: it passed at {} and is secured",
            pass.time
        ));
        Ok(())
    }

    fn placed_in(&self, memory: Memory) -> impl Iterator<Item = (u32, &[u8])> {
        self.fields
            .iter()
            .filter(move |filled| filled.field.place.memory == memory)
            .map(|filled| (filled.field.place.start, &filled.bytes[..]))
    }

    fn image(&self) -> Image {
        let common = &self.line.recipe.image;
        let mut image = common.clone();
        image.segments = self
            .placed_in(Memory::Flash)
            .chain(common.segments())
            .collect();
        image.segments.join(0);
        image
    }

    fn record_start(&mut self) -> Result<()> {
        self.attempt.id = self.line.ledger.add(&self.attempt)?;
        Ok(())
    }

    fn write_signature(&mut self) -> Result<()> {
        let changes: Segments = self.placed_in(Memory::Signature).collect();
        if changes.is_empty() {
            return Ok(());
        }
        let folder = self.options.save_folder.clone();
        let mut observer = self.reporter;
        self.has_new_signature =
            self.board()?
                .change_signature(&changes, folder.as_deref(), &mut observer)?;
        Ok(())
    }

    fn write_flash(&mut self) -> Result<()> {
        let image = self.image();
        let options = self.options.clone();
        let mut observer = self.reporter;
        let programmed = self.board()?.program(&image, &options, &mut observer)?;
        self.judge(&programmed.report)
            .map_err(|error| error.and_help(NOT_FINISHED))?;
        self.programmed = Some(programmed);
        Ok(())
    }

    fn write_flash_and_finish(&mut self) -> Result<()> {
        let image = self.image();
        let options = self.options.clone();
        let mut observer = self.reporter;
        let report = self.board()?.flash(&image, &options, &mut observer)?;
        self.note_finished(&report)
    }

    /// What is a warning to a developer fails a unit.
    fn judge(&self, report: &FlashReport) -> Result<()> {
        if let Some(address) = report.weak_words.first() {
            return Err(ErrorKind::Flash.error(
                format!("the flash word at {address:#010x} keeps an ECC error of one bit"),
                "The chip's flash is worn or faulty: replace it.",
            ));
        }
        if report.boot_request_unmet {
            return Err(boot_request_unmet());
        }
        if self.line.recipe.test.is_some() && !report.gpnvm.boots_from_flash() {
            return Err(ErrorKind::BadFile.error(
                "the unit would boot from ROM, so its firmware cannot be tested",
                "Set `boot = \"flash\"` in [finish].",
            ));
        }
        Ok(())
    }

    fn take_programmed(&mut self) -> Result<Programmed> {
        self.programmed
            .take()
            .ok_or_else(|| ErrorKind::Other.error("the flash has not been written", ""))
    }

    fn start_firmware(&mut self) -> Result<()> {
        let mut programmed = self.take_programmed()?;
        programmed.start_firmware(self.board()?.connection())?;
        self.was_started = true;
        self.programmed = Some(programmed);
        Ok(())
    }

    fn disconnect(&mut self) -> Result<()> {
        // The built-in simulator would come back with a new board, and no command can reach it anyway.
        if !matches!(self.slot.device, Device::Simulated) {
            self.board = None;
        }
        if self.was_started {
            return Ok(());
        }
        Err(ErrorKind::LinkLost.error(
            "the firmware could not be started for its test",
            "The unit is programmed, but not tested. Check the cable, and run it again.",
        ))
    }

    fn test(&mut self) -> Result<()> {
        let Some(test) = &self.line.recipe.test else {
            return Ok(());
        };
        let ended = test.run(&self.environment());
        self.attempt.test_output = ended.output;
        let state = if self.control == Control::Always {
            NOT_FINISHED
        } else {
            "The unit is programmed and boots from flash, so it needs the ERASE pin before another attempt."
        };
        ended
            .outcome
            .map_err(|error| error.within("the test failed").and_help(state))
    }

    fn reconnect(&mut self) -> Result<()> {
        if self.board.is_some() {
            return Ok(());
        }
        self.go_on_with(self.line.look_again(&self.slot))
            .map_err(|error| error.within("after the test").and_help(NOT_FINISHED))
    }

    fn check_signature(&mut self) -> Result<()> {
        if self.placed_in(Memory::Signature).next().is_none() {
            return Ok(());
        }
        let page = self.board()?.read_signature()?;
        let is_intact = |(offset, bytes): (u32, &[u8])| page[offset as usize..].starts_with(bytes);
        if self.placed_in(Memory::Signature).all(is_intact) {
            return Ok(());
        }
        Err(ErrorKind::Mismatch.error(
            "the unit's values in the signature have changed during the test",
            "Keep the firmware and the test from writing there. The unit is neither locked nor secured.",
        ))
    }

    fn finish(&mut self) -> Result<()> {
        let programmed = self.take_programmed()?;
        let mut observer = self.reporter;
        let report = programmed.finish(self.board()?.connection(), &mut observer)?;
        self.note_finished(&report)
    }

    fn note_finished(&mut self, report: &FlashReport) -> Result<()> {
        let is_secured = report.security == Some(Security::Confirmed);
        self.attempt.gpnvm = Some(i64::from(report.gpnvm.bits()) | i64::from(is_secured));
        self.was_started = report.reset;
        self.judge(report)
    }
}

fn boot_request_unmet() -> Error {
    ErrorKind::BadFile.error(
        "the image's GPNVM word asks to boot from flash, but there is no program at the start of flash, so the unit would boot from ROM",
        "Add the bootloader's image to the recipe, or say `boot = \"rom\"` in [finish].",
    )
}
