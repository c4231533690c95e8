//! `backup` and `restore`.

use samtool_simulator::{EccError, Nvm};
use serde_json::json;

use crate::{
    lab::*,
    support::{firmware::program, *},
};

const PART: &str = "SAME70Q19";

/// Every setting differs from a blank chip's.
fn original() -> Nvm {
    let mut nvm = running(blank(PART), &program(9000, 1));
    nvm.flash = overlaid(&nvm.flash, 512 * KIB - 3, b"end");
    nvm.gpnvm |= 1 << 7 | 1 << 2;
    nvm.locks = 1 << 31 | 1;
    nvm.signature = overlaid(&nvm.signature, 0, b"unit 7");
    nvm
}

/// Another chip, with other contents and the opposite settings.
fn another(part: &str) -> Nvm {
    let mut nvm = Nvm::blank(part.parse().unwrap(), 8);
    let end = nvm.flash.len() - 600;
    nvm.flash = overlaid(
        &overlaid(&nvm.flash, 0x3000, &noise(9000, 2)),
        end,
        &noise(600, 3),
    );
    nvm.gpnvm |= 1 << 8 | 1 << 3;
    nvm.locks = 0b11;
    nvm.signature = overlaid(&nvm.signature, 0, b"unit 8");
    nvm
}

fn backed_up(link: Link) -> Desk {
    let desk = Desk::new();
    original().save(&desk.path("first.sim")).unwrap();
    desk.samtool(&format!(
        "backup board.backup --sim-state first.sim --link {}",
        link.name()
    ))
    .exits(0);
    assert!(desk.state("first.sim") == original());
    desk
}

#[test]
fn another_chip_becomes_the_same_but_for_its_signature() {
    for link in LINKS {
        let desk = backed_up(link);
        another(PART).save(&desk.path("second.sim")).unwrap();
        let restore = format!(
            "restore board.backup --json --sim-state second.sim --link {}",
            link.name()
        );
        let report = desk.samtool(&restore).exits(0).says("--signature").json();
        let mut expected = original();
        expected.unique_id = another(PART).unique_id;
        expected.signature = another(PART).signature;
        assert!(desk.state("second.sim") == expected, "{link:?}");
        assert_eq!(
            [
                &report["same_chip"],
                &report["signature_restored"],
                &report["gpnvm"]
            ],
            [&json!(false), &json!(false), &json!(0xC6)]
        );

        let report = desk
            .samtool(&format!("{restore} --signature"))
            .exits(0)
            .json();
        expected.signature = original().signature;
        assert!(desk.state("second.sim") == expected, "{link:?}");
        assert_eq!(report["written_bytes"], 0);
    }
}

#[test]
fn the_same_chip_gets_its_signature_back() {
    let desk = backed_up(Link::Usb);
    let mut changed = another(PART);
    changed.unique_id = original().unique_id;
    changed.save(&desk.path("first.sim")).unwrap();
    desk.samtool("restore board.backup --sim-state first.sim")
        .exits(0);
    assert!(desk.state("first.sim") == original());
}

#[test]
fn a_larger_part_is_erased_beyond_the_backup_and_a_smaller_one_is_refused() {
    let desk = backed_up(Link::Usb);
    another("SAMV71Q20").save(&desk.path("large.sim")).unwrap();
    desk.samtool("restore board.backup --sim-state large.sim")
        .exits(0)
        .says("peripherals or pins differ");
    assert_same(
        &desk.state("large.sim").flash,
        &overlaid(&blank("SAMV71Q20").flash, 0, &original().flash),
        (),
    );

    desk.samtool("backup large.backup --sim-state large.sim")
        .exits(0);
    desk.samtool("restore large.backup --sim-state first.sim")
        .exits(3)
        .says("does not fit");
    assert!(desk.state("first.sim") == original());
}

#[test]
fn a_damaged_newer_or_foreign_file_is_refused_with_the_cause() {
    let desk = backed_up(Link::Usb);
    let file = desk.read("board.backup");
    let version = file
        .windows(11)
        .position(|text| text == b"\"version\":1")
        .unwrap();
    for (contents, cause) in [
        (overlaid(&file, 3000, &[!file[3000]]), "checksum"),
        (file[..file.len() - 1].to_vec(), "cut short"),
        (file[..100].to_vec(), "first line"),
        ([&b"\xEF\xBB\xBF"[..], &file].concat(), "saved as text"),
        (overlaid(&file, version + 10, b"2"), "version 2"),
        (program(600, 1), "no samtool backup"),
    ] {
        desk.write("bad.backup", contents);
        desk.samtool("restore bad.backup --sim")
            .exits(3)
            .says(cause);
    }
    desk.samtool("flash board.backup --sim")
        .exits(3)
        .says("samtool restore");
    desk.samtool("restore board.backup --sim --trace board.backup")
        .exits(2);
    assert_eq!(desk.read("board.backup"), file);
}

#[cfg(unix)]
#[test]
fn only_its_owner_can_read_it_even_in_place_of_an_open_file() {
    use std::os::unix::fs::PermissionsExt;

    let desk = Desk::new();
    let path = desk.write("board.backup", "older");
    std::fs::set_permissions(&path, PermissionsExt::from_mode(0o644)).unwrap();
    desk.samtool("backup board.backup --sim --sim-chip SAME70Q19")
        .exits(0);
    assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn a_secured_chip_gives_none_and_a_broken_word_is_no_success() {
    let desk = Desk::new();
    let mut nvm = original();
    nvm.add_ecc_error(64, EccError::Uncorrected);
    nvm.save(&desk.path("chip.sim")).unwrap();
    desk.samtool("backup flawed.backup --sim-state chip.sim")
        .exits(8)
        .says("0x00400040");
    desk.samtool("inspect flawed.backup").exits(0);

    nvm.gpnvm |= 1;
    nvm.save(&desk.path("chip.sim")).unwrap();
    desk.samtool("backup secured.backup --sim-state chip.sim")
        .exits(5);
    assert!(!desk.path("secured.backup").exists());
}

#[test]
fn a_broken_signature_is_no_success() {
    let desk = Desk::new();
    let mut nvm = original();
    nvm.signature_is_broken = true;
    nvm.save(&desk.path("chip.sim")).unwrap();
    desk.samtool("backup board.backup --sim-state chip.sim")
        .exits(8)
        .says("the signature has an ECC error");
    desk.samtool("inspect board.backup").exits(0);
}

#[test]
fn a_version_1_file_opens_whole() {
    let desk = Desk::new();
    desk.copy_in("tests/stored/board-v1.backup");
    let shown = desk
        .samtool("inspect board-v1.backup --json")
        .exits(0)
        .json();
    assert_eq!(
        [
            &shown["format"],
            &shown["part"],
            &shown["gpnvm"],
            &shown["locked_regions"],
            &shown["qspi"]["jedec_id"]
        ],
        [
            &json!("backup"),
            &json!("ATSAME70Q19B"),
            &json!(0xC6),
            &json!([0, 31]),
            &json!("014015")
        ]
    );
    let chip = "--sim-state chip.sim --sim-chip SAME70Q19 --sim-qspi s25fl116k";
    desk.samtool(&format!("restore board-v1.backup --signature {chip}"))
        .exits(0);
    let nvm = desk.state("chip.sim");
    let blinky = std::fs::read(desk.copy_in("examples/blinky/blinky.bin")).unwrap();
    assert_same(&nvm.flash, &overlaid(&blank(PART).flash, 0, &blinky), ());
    assert_eq!(
        (nvm.gpnvm, nvm.locks, &nvm.signature[..7]),
        (0xC6, 1 << 31 | 1, &b"unit 7\xFF"[..])
    );
    desk.samtool(&format!(
        "read external.bin --address 0x80010000 --length 9 {chip}"
    ))
    .exits(0);
    assert_eq!(desk.read("external.bin"), b"external\xFF");
}

#[test]
#[ignore = "takes long: it goes through 4 MiB of QSPI flash"]
fn the_qspi_flash_is_copied_when_asked_and_has_to_fit() {
    let desk = Desk::new();
    desk.write("data.bin", noise(700, 1));
    let samtool = |command: &str, state: &str, flash: &str| {
        desk.samtool(&format!(
            "{command} --sim-state {state} --sim-chip {PART} --sim-qspi {flash}"
        ))
    };
    samtool("flash data.bin@0x803FF000", "first.sim", "sst26vf032b").exits(0);
    samtool("flash data.bin@0x80001000", "second.sim", "sst26vf032b").exits(0);
    samtool("backup board.backup --qspi", "first.sim", "sst26vf032b").exits(0);
    samtool("restore board.backup", "second.sim", "sst26vf032b").exits(0);
    samtool("verify data.bin@0x803FF000", "second.sim", "sst26vf032b").exits(0);
    samtool(
        "read old.bin --address 0x80001000 --length 700",
        "second.sim",
        "sst26vf032b",
    )
    .exits(0);
    assert_eq!(desk.read("old.bin"), [0xFF; 700]);
    samtool("restore board.backup", "small.sim", "s25fl116k")
        .exits(3)
        .says("does not fit");
}
