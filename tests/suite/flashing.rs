//! Flash, verify, read and erase: one suite for all three links, with the loader and without.

use proptest::{
    prelude::*,
    test_runner::{Config, RngSeed},
};
use samtool::{Boot, ErrorKind, Event, Image, Locks, Observer, Source, Stage, Verify};
use samtool_simulator::StuckBit;

use crate::{
    lab::*,
    support::{firmware::program, *},
    sweeps::{is_long_run, sweep},
};

const PART: &str = "SAME70Q19";

fn each_way(mut test: impl FnMut(Link, bool)) {
    LINKS.into_iter().for_each(|link| {
        [false, true]
            .into_iter()
            .for_each(|no_stub| test(link, no_stub))
    });
}

#[test]
fn flashes_sets_the_boot_bit_and_starts_the_firmware() {
    each_way(|link, no_stub| {
        let (lab, firmware) = (Lab::new(used(PART), link.wiring()), program(20_001, 1));
        let report = lab
            .flash(&image(0, &firmware), |options| options.no_stub = no_stub)
            .unwrap();
        lab.assert_holds(&overlaid(&used(PART).flash, 0, &firmware));
        assert_eq!(
            (lab.nvm().gpnvm, lab.bench.chip(|chip| chip.pc())),
            (BOOT_FLASH, FLASH + 8),
            "{link:?}"
        );
        assert_eq!(
            (report.erased_bytes, report.written_bytes, report.reset),
            (24 * KIB, 24 * KIB, true)
        );
    });
}

#[test]
fn the_boot_bit_is_cleared_first_and_set_last() {
    each_way(|link, no_stub| {
        let lab = Lab::new(running(used(PART), &program(100, 1)), link.wiring());
        lab.flash(&image(0, &program(8 * KIB, 2)), |options| {
            options.no_stub = no_stub
        })
        .unwrap();
        let changes = lab.log().changes;
        assert_eq!(
            (changes.first(), changes.last(), changes.len()),
            (Some(&(CGPB, 1)), Some(&(SGPB, 1)), 19)
        );
    });
}

#[test]
fn an_image_elsewhere_leaves_the_boot_bit_alone() {
    let lab = Lab::new(running(used(PART), &program(100, 1)), Link::Usb.wiring());
    lab.flash(&image(128 * KIB, &noise(100, 2)), |_| ())
        .unwrap();
    assert!(
        !lab.log()
            .changes
            .iter()
            .any(|(command, _)| [SGPB, CGPB].contains(command))
    );
}

#[test]
fn a_patch_beside_the_vector_table_takes_the_boot_bit_off_meanwhile() {
    let before = running(used(PART), &program(100, 1));
    let lab = Lab::new(before.clone(), Link::Usb.wiring());
    lab.flash(&image(1000, &[1, 2, 3]), |_| ()).unwrap();
    lab.assert_holds(&overlaid(&before.flash, 1000, &[1, 2, 3]));
    assert_eq!(
        (lab.log().changes[0], lab.nvm().gpnvm),
        ((CGPB, 1), BOOT_FLASH)
    );
}

#[test]
fn an_erase_that_takes_a_bootloaders_tail_takes_the_boot_bit_off_meanwhile() {
    let before = running(blank(PART), &program(0x3000, 1));
    let lab = Lab::new(before.clone(), Link::Swd.wiring());
    lab.set_defects(|defects| defects.power_loss_at_change = Some(2));
    lab.flash(&image(0x3000, &[1; 9]), |_| ()).unwrap_err();
    assert_eq!(lab.nvm().gpnvm, BOOT_ROM);
    lab.restart();
    lab.flash(&image(0x3000, &[1; 9]), |_| ()).unwrap();
    lab.assert_holds(&overlaid(&before.flash, 0x3000, &[1; 9]));
    assert_eq!(lab.nvm().gpnvm, BOOT_FLASH);
}

#[test]
fn bytes_that_are_verified_again_are_not_put_back_over_newer_ones() {
    let (lab, firmware) = (Lab::new(used(PART), Link::Usb.wiring()), program(600, 1));
    lab.set_defects(|defects| defects.gpnvm_writes_lost = 3);
    lab.flash(&image(0, &firmware), |_| ()).unwrap_err();
    lab.bench
        .chip(|chip| chip.alter_nvm(|nvm| nvm.flash[5000] ^= 1));
    let newer = lab.nvm().flash;
    lab.flash(&image(0, &firmware), |_| ()).unwrap();
    lab.assert_holds(&newer);
}

#[test]
fn the_boot_option_overrides_the_image() {
    for (boot, before, after) in [
        (Boot::Rom, BOOT_FLASH, BOOT_ROM),
        (Boot::Keep, BOOT_ROM, BOOT_ROM),
        (Boot::Keep, BOOT_FLASH, BOOT_FLASH),
    ] {
        let mut nvm = running(blank(PART), &program(100, 1));
        nvm.gpnvm = before;
        let lab = Lab::new(nvm, Link::Usb.wiring());
        lab.flash(&image(0, &program(600, 2)), |options| options.boot = boot)
            .unwrap();
        assert_eq!(lab.nvm().gpnvm, after, "{boot:?}");
    }
}

#[test]
fn verify_names_the_differences() {
    each_way(|link, no_stub| {
        let lab = Lab::new(used(PART), link.wiring());
        let mut bytes = used(PART).flash[4099..7000].to_vec();
        for how in [Verify::Digest, Verify::Readback] {
            let options = lab.options(|options| (options.no_stub, options.verify) = (no_stub, how));
            lab.connect()
                .unwrap()
                .verify(&image(4099, &bytes), &options, &mut ())
                .unwrap();
            [0, 2900].into_iter().for_each(|index| bytes[index] ^= 1);
            let error = lab
                .connect()
                .unwrap()
                .verify(&image(4099, &bytes), &options, &mut ())
                .unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Mismatch);
            assert_eq!(
                error.to_string(),
                "verify failed: 2 bytes differ, at 0x00401003, 0x00401b57"
            );
            [0, 2900].into_iter().for_each(|index| bytes[index] ^= 1);
        }
        lab.assert_holds(&used(PART).flash);
    });
}

#[test]
fn reads_any_range() {
    each_way(|link, no_stub| {
        let lab = Lab::new(used(PART), link.wiring());
        let (mut board, options) = (
            lab.connect().unwrap(),
            lab.options(|options| options.no_stub = no_stub),
        );
        for (offset, length) in [
            (0, 1),
            (3, 512),
            (64, 1024),
            (65_530, 17_000),
            (512 * KIB - 64, 64),
        ] {
            let start = FLASH + offset as u32;
            let bytes = board
                .read(start..start + length as u32, &options, &mut ())
                .unwrap();
            assert_same(
                &bytes,
                &used(PART).flash[offset..][..length],
                (link, offset),
            );
        }
        assert_eq!(
            board
                .read(FLASH..FLASH + 512 * 1024 + 1, &options, &mut ())
                .unwrap_err()
                .kind(),
            ErrorKind::Usage
        );
        lab.assert_holds(&used(PART).flash);
    });
}

#[test]
fn erases_exactly_the_range() {
    each_way(|link, no_stub| {
        let lab = Lab::new(used(PART), link.wiring());
        let options = lab.options(|options| options.no_stub = no_stub);
        lab.connect()
            .unwrap()
            .erase(FLASH + 16_001..FLASH + 32_700, &options, &mut ())
            .unwrap();
        lab.assert_holds(&overlaid(&used(PART).flash, 16_001, &[0xFF; 16_699]));
    });
}

#[test]
fn erasing_everything_is_one_command_and_ends_in_the_rom() {
    each_way(|link, no_stub| {
        let mut nvm = running(used(PART), &program(100, 1));
        nvm.signature[0] = 7;
        let lab = Lab::new(nvm, link.wiring());
        let mut board = lab.connect().unwrap();
        board
            .erase(
                board.part().flash(),
                &lab.options(|options| options.no_stub = no_stub),
                &mut (),
            )
            .unwrap();
        lab.assert_holds(&blank(PART).flash);
        assert_eq!(
            (
                lab.log().erases.len(),
                lab.nvm().gpnvm,
                lab.nvm().signature[0]
            ),
            (1, BOOT_ROM, 7)
        );
    });
}

#[test]
fn erase_all_leaves_only_the_image() {
    for link in LINKS {
        let (lab, firmware) = (Lab::new(used(PART), link.wiring()), program(3000, 1));
        lab.flash(&image(0, &firmware), |options| options.erase_all = true)
            .unwrap();
        lab.assert_holds(&overlaid(&blank(PART).flash, 0, &firmware));
    }
}

#[test]
fn unlock_puts_the_locks_back_and_lock_adds_its_own() {
    each_way(|link, no_stub| {
        let mut nvm = used(PART);
        nvm.locks = 0b1010;
        let (lab, bytes) = (Lab::new(nvm, link.wiring()), noise(8 * KIB, 3));
        let lock: Locks = "31".parse().unwrap();
        lab.flash(&image(16 * KIB, &bytes), |options| {
            (options.no_stub, options.unlock, options.lock) = (no_stub, true, lock)
        })
        .unwrap();
        lab.assert_holds(&overlaid(&used(PART).flash, 16 * KIB, &bytes));
        assert_eq!(lab.nvm().locks, 1 << 31 | 0b1010);
    });
}

#[test]
fn a_dry_run_changes_nothing() {
    each_way(|link, no_stub| {
        let lab = Lab::new(used(PART), link.wiring());
        let report = lab
            .flash(&image(0, &program(9000, 1)), |options| {
                (options.no_stub, options.dry_run) = (no_stub, true)
            })
            .unwrap();
        assert_eq!(
            (
                report.erased_bytes,
                lab.nvm(),
                lab.bench.chip(|chip| chip.resets())
            ),
            (16 * KIB, used(PART), 0)
        );
        lab.assert_holds(&used(PART).flash);
    });
}

#[test]
fn an_image_that_does_not_fit_is_refused_before_any_change() {
    let lab = Lab::new(used(PART), Link::Usb.wiring());
    let error = lab
        .flash(&image(512 * KIB - 1, &[1, 2]), |_| ())
        .unwrap_err();
    assert_eq!(
        (error.kind(), lab.log().changes.len()),
        (ErrorKind::BadFile, 0)
    );
}

#[test]
fn the_last_page_of_the_largest_part_is_reached() {
    for link in LINKS {
        let (lab, bytes) = (Lab::new(used("SAMV71Q21"), link.wiring()), noise(700, 4));
        lab.flash(&image(2048 * KIB - 700, &bytes), |_| ()).unwrap();
        lab.assert_holds(&overlaid(
            &used("SAMV71Q21").flash,
            2048 * KIB - 700,
            &bytes,
        ));
    }
}

#[test]
fn the_loader_fits_under_every_tcm_setting() {
    for (part, tcm) in [(PART, 1), (PART, 2), ("SAME70Q20", 3)] {
        for link in LINKS {
            let mut nvm = blank(part);
            nvm.gpnvm |= tcm << 7;
            let (lab, bytes) = (Lab::new(nvm, link.wiring()), program(70 * KIB, 5));
            lab.flash(&image(0, &bytes), |_| ()).unwrap();
            lab.assert_holds(&overlaid(&blank(part).flash, 0, &bytes));
            assert_eq!(lab.nvm().gpnvm, BOOT_FLASH | tcm << 7);
        }
    }
}

#[test]
fn every_kind_of_deflate_block_is_decoded() {
    // Noise is stored, a tiny request gets the fixed code, and runs give the longest matches.
    let far = noise(31_000, 8);
    let contents = [
        noise(20_000, 6),
        vec![0; 40_000],
        program(30_000, 7),
        far.clone(),
        far,
        [vec![0xFF; 1024], vec![b'a'; 30]].concat(),
    ]
    .concat();
    let mut lab = Lab::new(blank(PART), Link::Uart.wiring());
    lab.target.baud = Some(500_000);
    lab.flash(&image(8 * KIB, &contents), |_| ()).unwrap();
    lab.assert_holds(&overlaid(&blank(PART).flash, 8 * KIB, &contents));
    assert!(
        lab.bench.traffic().bytes_to_chip < 90_000,
        "{:?}",
        lab.bench.traffic().bytes_to_chip
    );
}

#[test]
fn a_stuck_bit_and_flerr_fail_the_job_and_leave_the_chip_in_the_rom() {
    each_way(|link, no_stub| {
        for kind in [ErrorKind::Mismatch, ErrorKind::Flash] {
            let mut nvm = running(used(PART), &program(100, 1));
            nvm.locks = 1;
            let (lab, firmware) = (Lab::new(nvm, link.wiring()), program(8000, 2));
            lab.set_defects(|defects| match kind {
                ErrorKind::Flash => defects.flerr_at_change = Some(5),
                _ => {
                    defects.stuck_bit = Some(StuckBit {
                        offset: 0,
                        bit: 0,
                        value: true,
                    })
                }
            });
            let adjust = |options: &mut samtool::FlashOptions| {
                (options.no_stub, options.unlock) = (no_stub, true)
            };
            let error = lab.flash(&image(0, &firmware), adjust).unwrap_err();
            assert_eq!(
                (error.kind(), lab.nvm().gpnvm, lab.nvm().locks),
                (kind, BOOT_ROM, 1),
                "{link:?}: {error}"
            );
            let saved = lab.desk.saved_files();
            assert!(
                error.help().contains("boots into the ROM monitor")
                    && error.help().contains(saved[0].to_str().unwrap())
            );

            lab.set_defects(|_| ());
            lab.flash(&image(0, &firmware), adjust).unwrap();
            lab.assert_holds(&overlaid(&used(PART).flash, 0, &firmware));
        }
    });
}

#[test]
fn saved_bytes_can_be_put_back_by_hand_after_another_job() {
    let lab = Lab::new(used(PART), Link::Usb.wiring());
    lab.set_defects(|defects| defects.power_loss_at_change = Some(1));
    lab.flash(&image(9000, &[1; 4]), |_| ()).unwrap_err();
    lab.restart();
    let mut witness = Witness::default();
    lab.flash_watched(&image(9000, &[2; 4]), |_| (), &mut witness)
        .unwrap();
    let [saved] = &lab.desk.saved_files()[..] else {
        panic!("{:?}", lab.desk.saved_files())
    };
    assert!(
        witness.warnings.concat().contains(saved.to_str().unwrap()),
        "{:?}",
        witness.warnings
    );

    lab.flash(&Image::load(&[Source::new(saved)]).unwrap(), |_| ())
        .unwrap();
    std::fs::remove_file(saved).unwrap();
    lab.assert_holds(&overlaid(&used(PART).flash, 9000, &[2; 4]));
}

#[test]
fn nothing_is_erased_if_the_neighbours_cannot_be_saved() {
    let lab = Lab::new(used(PART), Link::Usb.wiring());
    lab.desk.write("saved", "a file where the folder should be");
    let error = lab.flash(&image(9000, &[1; 4]), |_| ()).unwrap_err();
    assert!(
        error.help().contains("Nothing was changed") && lab.log().changes.is_empty(),
        "{error}"
    );
}

#[test]
fn a_job_can_be_stopped_and_run_again() {
    struct StopsHalfway(bool);
    impl Observer for StopsHalfway {
        fn event(&mut self, event: Event) {
            self.0 |= matches!(
                event,
                Event::Progress {
                    stage: Stage::Write,
                    done: 1..,
                    ..
                }
            );
        }

        fn wants_to_stop(&self) -> bool {
            self.0
        }
    }
    for link in LINKS {
        let (lab, firmware) = (Lab::new(used(PART), link.wiring()), program(100_000, 1));
        let error = lab
            .flash_watched(&image(0, &firmware), |_| (), &mut StopsHalfway(false))
            .unwrap_err();
        assert_eq!(
            (error.kind(), lab.nvm().gpnvm),
            (ErrorKind::Interrupted, BOOT_ROM)
        );
        lab.flash(&image(0, &firmware), |_| ()).unwrap();
        lab.assert_holds(&overlaid(&used(PART).flash, 0, &firmware));
    }
}

/// Bytes at an offset, near the seams of the first sectors: noise, 0xFF or what is there already.
fn pieces(longest: usize) -> impl Strategy<Value = Vec<(usize, usize, u8)>> {
    let near_seam = (
        prop::sample::select(vec![0, 8, 16, 120, 128, 250]),
        0..20_000usize,
    )
        .prop_map(|(kib, delta)| kib * KIB + delta + 8);
    prop::collection::vec(
        (near_seam, prop_oneof![1..40usize, 1..longest], 0..4u8),
        1..5,
    )
}

fn check_any_segments(
    link: Link,
    no_stub: bool,
    old: &[(usize, usize, u8)],
    new: &[(usize, usize, u8)],
) {
    let mut nvm = blank(PART);
    for (seed, &(offset, length, _)) in (0..).zip(old) {
        nvm.flash[offset..][..length].copy_from_slice(&noise(length, seed));
    }
    let (lab, mut expected) = (Lab::new(nvm.clone(), link.wiring()), nvm.flash);
    for (seed, &(offset, length, kind)) in (50..).zip(new) {
        match kind {
            0 => {}
            1 => expected[offset..][..length].fill(0xFF),
            _ => expected[offset..][..length].copy_from_slice(&noise(length, seed)),
        }
    }
    let source = |(index, &(offset, length, _)): (usize, &(usize, usize, u8))| {
        let mut source = Source::new(
            lab.desk
                .write(&format!("{index}.bin"), &expected[offset..][..length]),
        );
        (source.address, source.format) =
            (Some(FLASH + offset as u32), Some(samtool::Format::Binary));
        source
    };
    let image = Image::load(&new.iter().enumerate().map(source).collect::<Vec<_>>()).unwrap();
    lab.flash(&image, |options| options.no_stub = no_stub)
        .unwrap();
    lab.assert_holds(&expected);
}

fn seeded() -> Config {
    Config {
        cases: if is_long_run() { 60 } else { 12 },
        rng_seed: RngSeed::Fixed(70),
        failure_persistence: None,
        max_shrink_iters: 50,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_segments_over_any_contents_on_usb(old in pieces(200_000), new in pieces(140_000), no_stub: bool) {
        check_any_segments(Link::Usb, no_stub, &old, &new);
    }

    #[test]
    fn any_segments_over_any_contents_on_uart(old in pieces(60_000), new in pieces(12_000), no_stub: bool) {
        check_any_segments(Link::Uart, no_stub, &old, &new);
    }

    #[test]
    fn any_segments_over_any_contents_on_swd(old in pieces(200_000), new in pieces(40_000), no_stub: bool) {
        check_any_segments(Link::Swd, no_stub, &old, &new);
    }
}

#[test]
fn a_dry_run_shows_the_plan_that_then_runs() {
    let desk = Desk::new();
    desk.write("firmware.bin", program(232 * KIB, 1));
    // The rest of the second sector is blank, which only a look beyond the image shows.
    let mut nvm = blank("SAME70Q19");
    nvm.flash = overlaid(&nvm.flash, 0, &noise(232 * KIB, 2));
    let ways = [
        ("usb", true),
        ("uart", true),
        ("swd", true),
        ("swd --speed 400", true),
        ("swd --no-stub", false),
    ];
    for (way, has_sector_erase) in sweep(ways, 3) {
        nvm.save(&desk.path("chip.sim")).unwrap();
        let command = format!("flash firmware.bin --json --sim-state chip.sim --link {way}");
        let planned = desk
            .samtool(&format!("{command} --dry-run"))
            .exits(0)
            .json();
        assert!(desk.state("chip.sim") == nvm, "{way}");
        let done = desk.samtool(&command).exits(0).json();
        assert_eq!(planned["steps"], done["steps"], "{way}");
        assert_eq!(
            done["steps"].to_string().contains("erase_sector"),
            has_sector_erase,
            "{way}"
        );
    }
}

#[test]
fn a_gpnvm_word_that_asks_to_boot_an_application_with_no_bootloader_gets_a_warning() {
    let desk = Desk::new();
    let gpnvm_word: (u32, &[u8]) = (0xD000_0000, &[2, 0, 0, 0]);
    desk.write(
        "app.hex",
        crate::formats::intel_hex(&[(FLASH + 0x20000, &[1; 64]), gpnvm_word]),
    );
    desk.write("boot.bin", program(600, 1));
    let flash = |arguments: &str| {
        let report = desk
            .samtool(&format!("flash {arguments} --json --sim-state chip.sim"))
            .exits(0)
            .json();
        let warns = report["warnings"]
            .to_string()
            .contains("asks to boot from flash");
        (report["boot"].as_str().unwrap().to_owned(), warns)
    };
    assert_eq!(flash("app.hex"), ("rom".into(), true));
    assert_eq!(flash("app.hex --dry-run"), ("rom".into(), true));
    assert_eq!(flash("app.hex --boot keep"), ("rom".into(), false));
    assert_eq!(flash("boot.bin --boot rom"), ("rom".into(), false));
    assert_eq!(flash("app.hex"), ("flash".into(), false));
}
