//! Bytes that a cut job has saved never go back over newer data.

use samtool::{Image, Source};
use samtool_simulator::{CableFaults, Glitch, Nvm};

use crate::{lab::*, support::*};

const PART: &str = "SAME70Q19";
const BLOCK: usize = 0x20000;

/// Unplugs the cable at `position`. `None` unless that fails the job after it has saved bytes.
fn cut_at(position: u64, nvm: &Nvm, job: impl Fn(&Lab) -> bool) -> Option<Lab> {
    let lab = Lab::new(nvm.clone(), Link::Usb.wiring());
    lab.bench
        .replug(CableFaults::default().at(position, Glitch::Unplug));
    if job(&lab) || lab.desk.saved_files().is_empty() {
        return None;
    }
    lab.bench.sleep(std::time::Duration::from_secs(1));
    lab.bench.replug(CableFaults::default());
    lab.restart();
    Some(lab)
}

/// The first position at which a cut leaves a chip for which `has_begun` holds.
fn first_cut(nvm: &Nvm, job: impl Fn(&Lab) -> bool, has_begun: impl Fn(&Lab) -> bool) -> u64 {
    let rehearsal = Lab::new(nvm.clone(), Link::Usb.wiring());
    assert!(job(&rehearsal));
    let mut positions = rehearsal.bench.traffic().write_ends.into_iter();
    positions
        .find(|&position| cut_at(position, nvm, &job).is_some_and(|lab| has_begun(&lab)))
        .expect("a cut leaves the chip in that state")
}

fn patch(lab: &Lab) -> bool {
    lab.flash(&image(BLOCK + 16, b"patch"), |_| ()).is_ok()
}

#[test]
fn another_users_flash_data_stays() {
    let newer_data = [
        (0, noise(16, 1)),
        (0x1F00, vec![0xFF, 0xFE]),
        (0, noise(0x2000, 2)),
        (0, vec![0; 0x4000]),
    ];
    for is_erased in [false, true] {
        let position = first_cut(&used(PART), patch, |lab| {
            (lab.nvm().flash[BLOCK..][..16] == [0xFF; 16]) == is_erased
        });
        for (offset, newer) in &newer_data {
            let lab = cut_at(position, &used(PART), patch).unwrap();
            let elsewhere = lab.desk.path("another user");
            lab.flash(&image(BLOCK + offset, newer), |options| {
                options.save_folder = Some(elsewhere)
            })
            .unwrap();
            let expected = overlaid(&lab.nvm().flash, BLOCK + 16, b"patch");

            let mut witness = Witness::default();
            lab.flash_watched(&image(BLOCK + 16, b"patch"), |_| (), &mut witness)
                .unwrap();
            assert_same(&lab.nvm().flash, &expected, (is_erased, offset));

            // Nothing is lost: the warning names the file that still has the old bytes.
            let [aside] = &lab.desk.saved_files()[..] else {
                panic!("{:?}", lab.desk.saved_files())
            };
            assert!(
                witness.warnings[0].contains(aside.to_str().unwrap()),
                "{:?}",
                witness.warnings
            );
            lab.flash(&Image::load(&[Source::new(aside)]).unwrap(), |_| ())
                .unwrap();
            let old = overlaid(&used(PART).flash, BLOCK + 16, b"patch");
            assert_same(
                &lab.nvm().flash[BLOCK..][..0x2000],
                &old[BLOCK..][..0x2000],
                offset,
            );
        }
    }
}

#[test]
fn saved_erased_bytes_do_not_wipe_newer_data() {
    let mut nvm = blank(PART);
    nvm.flash[BLOCK + 16] = 0;
    let lab = cut_at(first_cut(&nvm, patch, |_| true), &nvm, patch).unwrap();
    let elsewhere = lab.desk.path("another user");
    lab.flash(&image(BLOCK + 600, b"newer"), |options| {
        options.save_folder = Some(elsewhere)
    })
    .unwrap();
    assert!(patch(&lab));
    lab.assert_holds(&overlaid(
        &overlaid(&nvm.flash, BLOCK + 16, b"patch"),
        BLOCK + 600,
        b"newer",
    ));
}

#[test]
fn another_users_signature_stays() {
    let mut nvm = blank(PART);
    nvm.signature = noise(512, 1);
    let write = |lab: &Lab, offset, bytes: &[u8], folder: &str, witness: &mut Witness| {
        let options = lab.options(|options| options.save_folder = Some(lab.desk.path(folder)));
        lab.connect()?
            .write_signature(offset, bytes, &options, witness)
    };
    let job = |lab: &Lab| write(lab, 16, b"mine", "saved", &mut Witness::default()).is_ok();
    let is_erased = |lab: &Lab| lab.nvm().signature == [0xFF; 512];

    let position = first_cut(&nvm, job, is_erased);
    let undisturbed = cut_at(position, &nvm, job).unwrap();
    assert!(job(&undisturbed));
    assert_eq!(
        undisturbed.nvm().signature,
        overlaid(&nvm.signature, 16, b"mine")
    );

    let lab = cut_at(position, &nvm, job).unwrap();
    let mut witness = Witness::default();
    write(&lab, 100, b"newer", "another user", &mut witness).unwrap();
    write(&lab, 16, b"mine", "saved", &mut witness).unwrap();
    assert_eq!(
        lab.nvm().signature,
        overlaid(&overlaid(&[0xFF; 512], 16, b"mine"), 100, b"newer")
    );
    let [aside] = &lab.desk.saved_files()[..] else {
        panic!("{:?}", lab.desk.saved_files())
    };
    assert!(witness.warnings[0].contains(aside.to_str().unwrap()));
    assert_eq!(std::fs::read(aside).unwrap(), nvm.signature);
}
