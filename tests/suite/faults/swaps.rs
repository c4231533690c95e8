//! The board is taken out in mid-job and another is put in, while the adapter or the probe stays.

use samtool::{Board, ErrorKind, FlashOptions, Result, Tcm};
use samtool_simulator::{Chip, Nvm, SwapTime, Switch};

use super::{on_each_link, update::*};
use crate::{
    lab::*,
    support::{firmware::program, *},
    sweeps::sweep,
};

/// A board that only its unique ID tells from `first`.
pub fn other_board(first: &Nvm) -> Nvm {
    let mut other = first.clone();
    other.unique_id = Nvm::blank(first.part, 8).unique_id;
    other
}

type Job = fn(&mut Board, &mut FlashOptions) -> Result<()>;

fn consenting() -> Witness {
    Witness {
        consents: true,
        ..Witness::default()
    }
}

/// Swaps the boards at each step of a job that has read the unique ID.
fn swap_at_every_step(link: Link, job: Job) {
    let mut before = running(used(PART), &program(5000, 1));
    before.signature = noise(512, 5);
    let other = other_board(&before);
    let begin = || {
        let lab = Lab::new(before.clone(), link.wiring());
        let mut board = lab.connect().unwrap();
        board.unique_id().unwrap();
        (lab, board)
    };
    let (rehearsal, mut board) = begin();
    let start = *rehearsal.bench.traffic().write_ends.last().unwrap();
    job(&mut board, &mut rehearsal.options(|_| ())).unwrap();
    let mut steps = steps_of(&rehearsal.bench.traffic());
    steps.retain(|&step| step > start + 20);
    // Beyond this many, the steps are latch words.
    let stride = steps.len().div_ceil(400);
    let steps = steps.into_iter().step_by(stride);
    drop(board);

    let mut refusals = 0;
    for (index, position) in sweep(steps, 12).into_iter().enumerate() {
        let (lab, mut board) = begin();
        // A monitor that starts in normal mode answers as if nothing had happened.
        let switches: &[Switch] = if index % 2 == 0 {
            &[]
        } else {
            &[Switch::StartsInNormalMode, Switch::WakeIsSilent]
        };
        let swap = lab.bench.swap_board(
            Chip::new(other.clone(), switches),
            SwapTime::AtPosition(position),
        );
        let outcome = job(&mut board, &mut lab.options(|_| ()));
        let is_refused = outcome
            .as_ref()
            .is_err_and(|error| error.kind() == ErrorKind::WrongChip);
        if is_refused {
            refusals += 1;
            assert_eq!(board.reset().unwrap_err().kind(), ErrorKind::WrongChip);
        }
        drop(board);
        assert!(
            swap.second(|chip| chip.nvm() == other && chip.changes() == 0),
            "{position}: {outcome:?}"
        );
        if is_refused {
            assert!(
                swap.second(|chip| chip.resets() == 0 && !chip.is_halted()),
                "{position}"
            );
        }
        match outcome {
            Ok(()) => assert!(
                swap.first(|chip| chip.nvm()) == rehearsal.nvm(),
                "{position}: a false success"
            ),
            Err(error) => assert!(
                is_refused || error.kind() == ErrorKind::LinkLost,
                "{position}: {error:?}"
            ),
        }
    }
    // A USB port goes away with its board.
    assert!(refusals > 0 || link == Link::Usb);
}

fn a_flash_job(link: Link) {
    swap_at_every_step(link, |board, options| {
        options.lock = "0".parse().unwrap();
        board
            .flash(&image(0, &program(9000, 2)), options, &mut ())
            .map(drop)
    });
}

fn an_erase_without_the_loader(link: Link) {
    swap_at_every_step(link, |board, options| {
        options.no_stub = true;
        board
            .erase(FLASH + 0x4000..FLASH + 0x5E00, options, &mut ())
            .map(drop)
    });
}

fn changes_of_settings(link: Link) {
    swap_at_every_step(link, |board, _| {
        board.lock("1-2".parse().unwrap()).map(drop)
    });
    swap_at_every_step(link, |board, _| {
        board.set_tcm(Tcm::from_kib(32).unwrap(), &mut ()).map(drop)
    });
    swap_at_every_step(link, |board, options| {
        board.write_signature(3, b"new", options, &mut ()).map(drop)
    });
}

/// Reading changes nothing, so its result has to show whose it is.
fn a_verify_or_a_read(link: Link) {
    let firmware = program(20_000, 1);
    let first = used(PART);
    let second = running(other_board(&first), &firmware);
    for no_stub in [false, true] {
        for reads in [false, true] {
            let lab = Lab::new(first.clone(), link.wiring());
            let mut board = lab.connect().unwrap();
            board.unique_id().unwrap();
            let position = lab.bench.traffic().write_ends.last().unwrap() + 1500;
            lab.bench.swap_board(
                Chip::new(second.clone(), &[]),
                SwapTime::AtPosition(position),
            );
            let options = lab.options(|options| options.no_stub = no_stub);
            let error = if reads {
                board
                    .read(FLASH..FLASH + 20_000, &options, &mut ())
                    .unwrap_err()
            } else {
                board
                    .verify(&image(0, &firmware), &options, &mut ())
                    .unwrap_err()
            };
            let expected = if link == Link::Usb {
                ErrorKind::LinkLost
            } else {
                ErrorKind::WrongChip
            };
            assert_eq!(error.kind(), expected, "{no_stub} {reads}: {error}");
        }
    }
}

/// With no call before it, the job reads the ID itself before its first change.
fn the_second_board_is_not_secured(link: Link) {
    let before = used(PART);
    let other = running(other_board(&before), &program(600, 9));
    let secure = |lab: &Lab| {
        lab.flash_watched(
            &image(0, &program(600, 1)),
            |options| options.secure = true,
            &mut consenting(),
        )
    };
    let rehearsal = Lab::new(before.clone(), link.wiring());
    secure(&rehearsal).unwrap();
    // The last change is the security bit itself.
    for change in sweep((1..rehearsal.log().changes.len() as u64).rev(), 6) {
        let lab = Lab::new(before.clone(), link.wiring());
        let swap = lab.bench.swap_board(
            Chip::new(other.clone(), &[]),
            SwapTime::AfterChange(change as usize),
        );
        let error = secure(&lab).unwrap_err();
        assert!(
            swap.second(|chip| chip.nvm() == other),
            "{change}: {error:?}"
        );
        assert!(
            link == Link::Usb || error.to_string().contains("swapped"),
            "{change}: {error:?}"
        );
    }
}

on_each_link!(
    a_flash_job,
    an_erase_without_the_loader,
    changes_of_settings,
    a_verify_or_a_read,
    the_second_board_is_not_secured
);
