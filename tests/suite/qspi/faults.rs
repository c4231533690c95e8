//! Jobs on both memories that are cut or disturbed. Success means that both are right, the chip boots
//! only what is whole, and the same job then finishes.

use std::time::Duration;

use samtool::{ErrorKind, Image, Result, Source};
use samtool_simulator::{CableFaults, Glitch, Nvm, QspiModel, Switch, Traffic};

use super::{S25FL, SST26, altered, board_with, external, mixed_image, qspi_image};
use crate::{
    lab::*,
    support::{firmware::program, *},
    sweeps::{fault_cases, sweep},
};

/// Across the end of an erase block, with bytes to keep on both sides.
const OFFSET: usize = 0xF00;

struct Update {
    before: Nvm,
    after: Nvm,
    image: Image,
}

impl Update {
    fn new(model: QspiModel) -> Self {
        let mut before = board_with(model);
        // Few pages to put back make a short job.
        let flash = before.qspi.as_mut().unwrap();
        flash.bytes[0x200..0xE00].fill(0xFF);
        flash.bytes[0x1200..0x2000].fill(0xFF);
        let new_program = program(600, 2);
        let data = noise(0x200, 3);
        let mut after = before.clone();
        after.flash = overlaid(&before.flash, 0, &new_program);
        after.qspi.as_mut().unwrap().bytes = overlaid(external(&before), OFFSET, &data);
        Update {
            image: mixed_image(&new_program, OFFSET, &data),
            before,
            after,
        }
    }

    fn lab(&self, link: Link) -> Lab {
        Lab::new(self.before.clone(), link.wiring())
    }

    fn run(&self, lab: &Lab) -> Result<()> {
        lab.flash(&self.image, |_| ()).map(drop)
    }

    /// The traffic of an undisturbed job, and how many changes it makes to the QSPI flash.
    fn rehearse(&self, link: Link) -> (Traffic, usize) {
        let lab = self.lab(link);
        self.run(&lab).unwrap();
        (lab.bench.traffic(), lab.qspi_log().changes())
    }

    /// Returns whether the first run succeeded.
    fn suffer(&self, lab: &Lab, case: impl std::fmt::Debug) -> bool {
        let outcome = self.run(lab);
        if let Err(error) = &outcome {
            lab.bench.replug(CableFaults::default());
            lab.set_defects(|_| ());
            let nvm = lab.nvm();
            let is_whole = nvm == self.before || nvm == self.after;
            assert!(is_whole || nvm.gpnvm == BOOT_ROM, "{case:?}: {error:?}");
            let tells_what_to_do = error.help().contains("Run the same command again");
            assert!(
                nvm == self.before || tells_what_to_do,
                "{case:?}: {error:?}"
            );
            let has_lost_power = !lab.bench.chip(|chip| chip.is_powered());
            if has_lost_power {
                lab.restart();
            }
            let mut again = self.run(lab);
            // The firmware has started, or a garbled command has hung the monitor.
            let needs_reset = lab
                .bench
                .chip(|chip| !chip.is_in_monitor() || chip.monitor_owes_bytes() > 1 << 20);
            if again.is_err() && needs_reset {
                lab.restart();
                again = self.run(lab);
            }
            if let Err(torn) = &again
                && has_lost_power
                && torn.kind() == ErrorKind::Mismatch
            {
                put_back_by_hand(lab, torn.help());
                again = self.run(lab);
            }
            again.unwrap_or_else(|again| panic!("{case:?}: {error:?}, then {again:?}"));
        }
        let nvm = lab.nvm();
        assert_same(external(&nvm), external(&self.after), &case);
        assert!(nvm == self.after, "{case:?}");
        assert!(lab.desk.saved_files().is_empty(), "{case:?}");
        outcome.is_ok()
    }
}

/// Garbage cannot be told from newer data, so the user has to do what the error says.
fn put_back_by_hand(lab: &Lab, help: &str) {
    let [path] = &lab.desk.saved_files()[..] else {
        panic!("{:?}", lab.desk.saved_files())
    };
    assert!(
        help.contains(&format!("samtool flash {}", path.display())),
        "{help}"
    );
    lab.flash(&Image::load(&[Source::new(path)]).unwrap(), |_| ())
        .unwrap();
    for path in lab.desk.saved_files() {
        std::fs::remove_file(path).unwrap();
    }
    lab.restart();
}

/// These cases are long, so there is one for each 25 on a link, and at least 4.
fn case_count() -> u64 {
    fault_cases().div_ceil(25).max(4)
}

#[test]
fn a_cut_job_is_finished_by_the_same_command() {
    let update = Update::new(SST26);
    for link in LINKS {
        let ends = update.rehearse(link).0.write_ends;
        for &position in ends
            .iter()
            .step_by(ends.len().div_ceil(case_count() as usize))
        {
            let lab = update.lab(link);
            lab.bench
                .replug(CableFaults::default().at(position, Glitch::Unplug));
            update.suffer(&lab, (link, position));
            assert_eq!(
                lab.bench.chip(|chip| chip.violations()),
                [],
                "{link:?} {position}"
            );
        }
    }
}

#[test]
fn a_power_loss_at_every_change_loses_no_neighbour() {
    let update = Update::new(SST26);
    for link in LINKS {
        // What the flash suffers does not depend on the link, so the others get an erase and a write.
        let last = if link == Link::Usb {
            update.rehearse(link).1
        } else {
            2
        };
        for change in sweep(1..=last, 3) {
            let lab = update.lab(link);
            lab.set_defects(|defects| defects.power_loss_at_qspi_change = Some(change));
            assert!(!update.suffer(&lab, (link, change)));
        }
    }
}

#[test]
fn saved_bytes_do_not_go_back_over_newer_data() {
    for newer in [b"newer".to_vec(), noise(256, 5), noise(4 * KIB, 6)] {
        let before = altered(S25FL, |flash| flash.bytes[..0x100].fill(0));
        let lab = Lab::new(before, Link::Usb.wiring());
        let image = qspi_image(0xFFC, b"data");
        lab.set_defects(|defects| defects.power_loss_at_qspi_change = Some(2));
        lab.flash(&image, |_| ()).unwrap_err();
        lab.restart();
        let block = overlaid(&[0xFF; 4 * KIB], 0, &newer);
        lab.bench.chip(|chip| {
            chip.alter_nvm(|nvm| {
                nvm.qspi.as_mut().unwrap().bytes[..4 * KIB].copy_from_slice(&block)
            })
        });
        let unsure = lab.flash(&image, |_| ()).unwrap_err();
        assert_eq!(unsure.kind(), ErrorKind::Mismatch);
        assert_same(&external(&lab.nvm())[..4 * KIB], &block, newer.len());

        std::fs::remove_file(&lab.desk.saved_files()[0]).unwrap();
        lab.flash(&image, |_| ()).unwrap();
        assert_same(
            &external(&lab.nvm())[..4 * KIB],
            &overlaid(&block, 0xFFC, b"data"),
            newer.len(),
        );
    }
}

fn random_glitch(random: &mut fastrand::Rng) -> Glitch {
    match random.u8(..6) {
        0 => Glitch::Flip(1 << random.u8(..8)),
        1 => Glitch::Drop,
        2 => Glitch::Repeat,
        3 => Glitch::Merge,
        4 => Glitch::Stall(Duration::from_millis(random.u64(10..3000))),
        _ => Glitch::Unplug,
    }
}

#[test]
fn seeded_faults() {
    let updates = [Update::new(SST26), Update::new(S25FL)];
    for link in LINKS {
        let rehearsals = updates.each_ref().map(|update| update.rehearse(link));
        let mut finished_at_once = 0;
        for seed in 0..case_count() {
            let mut random = fastrand::Rng::with_seed(seed);
            let choice = random.usize(..updates.len());
            let (traffic, changes) = &rehearsals[choice];
            let switch = Switch::ALL[random.usize(..Switch::ALL.len())];
            let lab = Lab::with_switches(updates[choice].before.clone(), link.wiring(), &[switch]);
            let mut faults = CableFaults::default();
            for _ in 0..random.usize(1..=2) {
                let write_end = traffic.write_ends[random.usize(..traffic.write_ends.len())];
                let position = write_end.saturating_sub(random.u64(..40));
                faults = faults.at(position, random_glitch(&mut random));
            }
            if random.u8(..10) == 0 {
                let change = random.usize(1..=*changes);
                lab.set_defects(|defects| defects.power_loss_at_qspi_change = Some(change));
            }
            lab.bench.replug(faults.clone());
            if updates[choice].suffer(&lab, (link, seed, switch, faults)) {
                finished_at_once += 1;
            }
        }
        assert!(
            finished_at_once > case_count() / 3,
            "{link:?}: only {finished_at_once} needed no second run"
        );
    }
}
