//! The steps that a unit goes through, as lists. `unit` carries them out.

use super::recipe::Recipe;
use crate::connection::Control;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    CheckChip,
    TakeValues,
    NoteOldValues,
    /// From here on the ledger shows an unfinished attempt, should the station die.
    RecordStart,
    WriteSignature,
    /// Erases, writes and verifies.
    WriteFlash,
    /// Locks, boot, security and reset.
    Finish,
    /// Both as one job, which starts the loader only once.
    WriteFlashAndFinish,
    /// Over SWD: sets the boot and TCM bits and resets, but neither locks nor secures.
    StartFirmware,
    /// Leaves the port or the probe to the test.
    Disconnect,
    Test,
    /// Over SWD, and only to the same chip.
    Reconnect,
    /// The firmware has run, and could have changed it.
    CheckSignature,
    /// The fixture's `passed`. It is in no list, as it comes after the result is recorded.
    AnnouncePass,
}

const DRY_RUN: &[Step] = &[
    Step::CheckChip,
    Step::TakeValues,
    Step::NoteOldValues,
    Step::WriteFlashAndFinish,
];
const FIRST: &[Step] = &[
    Step::CheckChip,
    Step::TakeValues,
    Step::NoteOldValues,
    Step::RecordStart,
    Step::WriteSignature,
];
const THEN_PLAINLY: &[Step] = &[Step::WriteFlashAndFinish];
/// What was written is judged before the step that cannot be undone.
const THEN_SECURE: &[Step] = &[Step::WriteFlash, Step::Finish];
const THEN_TEST_OVER_SWD: &[Step] = &[
    Step::WriteFlash,
    Step::StartFirmware,
    Step::Disconnect,
    Step::Test,
    Step::Reconnect,
    Step::CheckSignature,
    Step::Finish,
];
const THEN_TEST_AFTER_MONITOR: &[Step] = &[Step::WriteFlashAndFinish, Step::Disconnect, Step::Test];

impl Step {
    pub(super) fn list(recipe: &Recipe, control: Control) -> Vec<Step> {
        if recipe.options.dry_run {
            return DRY_RUN.to_vec();
        }
        let rest = match (&recipe.test, control) {
            (Some(_), Control::Always) => THEN_TEST_OVER_SWD,
            (Some(_), Control::UntilFirmwareRuns) => THEN_TEST_AFTER_MONITOR,
            (None, _) if recipe.options.secure => THEN_SECURE,
            (None, _) => THEN_PLAINLY,
        };
        [FIRST, rest].concat()
    }

    /// Whether it can be taken again on a new connection to the same chip.
    pub(super) fn can_be_repeated(self) -> bool {
        FIRST.contains(&self) || matches!(self, Step::WriteFlash | Step::WriteFlashAndFinish)
    }

    /// For the operator.
    pub(super) fn activity(self) -> &'static str {
        match self {
            Step::CheckChip | Step::NoteOldValues => "Checking the chip",
            Step::TakeValues | Step::RecordStart => "Getting its values",
            Step::WriteSignature | Step::WriteFlash | Step::WriteFlashAndFinish => "Programming",
            Step::StartFirmware | Step::Disconnect | Step::Test => "Testing",
            Step::Reconnect | Step::CheckSignature | Step::Finish | Step::AnnouncePass => {
                "Finishing"
            }
        }
    }
}
