//! Random mixes of faults, each on a chip with one of the switches on.

use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    time::Duration,
};

use samtool_simulator::{Author, CableFaults, Chip, Glitch, SwapTime, Switch, Traffic, Violation};

use super::{on_each_link, swaps::other_board, update::*};
use crate::{lab::Lab, support::Link, sweeps::fault_cases};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Tally {
    second_runs: u32,
    board_resets: u32,
    /// Cases in which a garbled monitor command broke a rule of the chip.
    with_violations: u32,
}

/// Second runs, board resets and cases with violations, as measured after so many cases. The
/// simulator is deterministic, so any change is a change in samtool's traffic.
#[rustfmt::skip]
const MEASURED: [(Link, u64, [u32; 3]); 6] = [
    (Link::Usb,    40, [ 20,  6,   6]),
    (Link::Usb,  1000, [401, 75, 158]),
    (Link::Uart,   40, [ 12,  0,   0]),
    (Link::Uart, 1000, [294,  1,   1]),
    (Link::Swd,    40, [ 15,  0,   0]),
    (Link::Swd,  1000, [327,  0,   0]),
];

#[derive(Debug)]
struct Case {
    #[allow(dead_code, reason = "it is printed with a failure")]
    seed: u64,
    switch: Switch,
    glitches: Vec<(u64, Glitch)>,
    power_loss_at_change: Option<usize>,
    swap_at: Option<u64>,
}

impl Case {
    fn draw(seed: u64, traffic: &Traffic, changes: usize) -> Case {
        let mut random = fastrand::Rng::with_seed(seed);
        let switch = Switch::ALL[random.usize(..Switch::ALL.len())];
        let length = traffic.bytes_to_chip + traffic.bytes_to_host + traffic.transfers;
        let any_step = |random: &mut fastrand::Rng| {
            traffic.write_ends[random.usize(..traffic.write_ends.len())]
        };
        let mut glitches = Vec::new();
        for _ in 0..random.usize(1..=3) {
            // Half aim at the commands, which are few bytes but have no checksum.
            let near_command = any_step(&mut random).saturating_sub(random.u64(..20));
            let position = if random.bool() {
                near_command
            } else {
                random.u64(..length)
            };
            let glitch = match random.u8(..12) {
                0..3 => Glitch::Flip(1 << random.u8(..8)),
                3..5 => Glitch::Drop,
                5..7 => Glitch::Repeat,
                7..9 => Glitch::Merge,
                9..11 => Glitch::Stall(Duration::from_millis(random.u64(10..3000))),
                _ => Glitch::Unplug,
            };
            glitches.push((position, glitch));
        }
        let mut case = Case {
            seed,
            switch,
            glitches,
            power_loss_at_change: None,
            swap_at: None,
        };
        match random.u8(..10) {
            0 => case.power_loss_at_change = Some(random.usize(1..=changes)),
            1 => case.swap_at = Some(any_step(&mut random)),
            _ => {}
        }
        case
    }

    fn lab(&self, update: &Update, link: Link) -> Lab {
        let lab = Lab::with_switches(update.before.clone(), link.wiring(), &[self.switch]);
        lab.set_defects(|defects| defects.power_loss_at_change = self.power_loss_at_change);
        let mut faults = CableFaults::default();
        for &(position, glitch) in &self.glitches {
            faults = faults.at(position, glitch);
        }
        lab.bench.replug(faults);
        lab
    }

    fn garbles_bytes(&self) -> bool {
        let garbles = |glitch| !matches!(glitch, Glitch::Stall(_) | Glitch::Unplug);
        self.glitches.iter().any(|&(_, glitch)| garbles(glitch))
    }

    /// Runs the job while the board is swapped, and then puts the first one back.
    fn run_with_swap(&self, update: &Update, lab: &Lab, position: u64) -> Recovery {
        let other = other_board(&update.before);
        let swap = lab.bench.swap_board(
            Chip::new(other.clone(), &[self.switch]),
            SwapTime::AtPosition(position),
        );
        let outcome = update.run(lab);
        if !swap.has_happened() {
            // The rest of the case is about the first board alone.
            lab.bench
                .swap_board(Chip::new(other, &[]), SwapTime::AtPosition(u64::MAX));
            return update.recover(lab, outcome, self);
        }
        let first = swap.first(|chip| chip.nvm());
        let has_saved_for_it = lab.desk.saved_files().iter().any(|file| {
            let name = file.to_string_lossy();
            name.contains(&hex::encode(other.unique_id))
        });
        if lab.nvm() != other || has_saved_for_it {
            assert!(first == update.before, "{self:?}: both boards were changed");
            // The swap came before the job had read an ID, so it is a job on the second board.
            return update.recover(lab, outcome, self);
        }
        lab.bench
            .swap_board(Chip::new(first, &[self.switch]), SwapTime::Now);
        update.recover(lab, outcome, self)
    }
}

/// A garbled monitor command can go to any address. No flash command is ever sent bare, so the
/// flash controller must never be misused, and neither may the loader break a rule.
fn is_the_noise_s_doing(violation: &Violation, author: Author) -> bool {
    let misuses_the_flash = matches!(
        violation,
        Violation::IllegalCommand(_)
            | Violation::CommandWhileBusy(_)
            | Violation::BigEraseInSmallSectors
            | Violation::ReservedGpnvmWritten
            | Violation::WordProgrammedTwice(_)
    );
    matches!(violation, Violation::MonitorFault(_))
        || author == Author::Monitor && !misuses_the_flash
}

/// Returns what it took, and whether the chip saw a violation.
fn run_case(case: &Case, update: &Update, link: Link) -> (Recovery, bool) {
    let lab = case.lab(update, link);
    let recovery = match case.swap_at {
        Some(position) => case.run_with_swap(update, &lab, position),
        None => update.suffer(&lab, case),
    };
    let violations = lab.bench.chip(|chip| chip.attributed_violations());
    for found in &violations {
        assert!(
            link != Link::Swd
                && case.garbles_bytes()
                && is_the_noise_s_doing(&found.violation, found.author),
            "{case:?}: {found:?}"
        );
    }
    (recovery, !violations.is_empty())
}

fn seeded_faults(link: Link) {
    let update = Update::new(Engine::Loader);
    let (traffic, changes) = update.rehearse(link);
    let mut tally = Tally::default();
    let (mut counted, mut expected) = (Vec::new(), Vec::new());
    let mut failed_seeds = Vec::new();
    for seed in 0..fault_cases() {
        let case = Case::draw(seed, &traffic, changes);
        // A long run should show all that it can find.
        match catch_unwind(AssertUnwindSafe(|| run_case(&case, &update, link))) {
            Ok((recovery, has_violations)) => {
                tally.second_runs += u32::from(recovery != Recovery::FirstRun);
                tally.board_resets += u32::from(recovery == Recovery::BoardReset);
                tally.with_violations += u32::from(has_violations);
            }
            Err(_) => failed_seeds.push(seed),
        }
        for (measured_link, count, measured) in MEASURED {
            if measured_link == link && count == seed + 1 {
                let counts = [tally.second_runs, tally.board_resets, tally.with_violations];
                counted.push((count, counts));
                expected.push((count, measured));
            }
        }
        if (seed + 1).is_multiple_of(1000) || seed + 1 == fault_cases() {
            println!("{link:?} after {} cases: {tally:?}", seed + 1);
        }
    }
    assert_eq!(failed_seeds, [0; 0], "{link:?}");
    assert_eq!(counted, expected, "{link:?}");
}

/// The board is swapped while the link stalls in the job's last reset.
#[test]
fn a_swap_in_the_last_reset_says_how_to_finish() {
    let update = Update::new(Engine::Loader);
    let (traffic, changes) = update.rehearse(Link::Swd);
    let case = Case::draw(3777, &traffic, changes);
    assert_eq!(
        run_case(&case, &update, Link::Swd),
        (Recovery::SecondRun, false)
    );
}

on_each_link!(seeded_faults);
