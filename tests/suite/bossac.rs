//! The bossac drop-in.

use samtool_simulator::Nvm;

use crate::{
    lab::*,
    support::{firmware::program, peers, served::Served, *},
    sweeps::side_by_side,
};

const PART: &str = "SAME70Q19";

/// Runs command lines, in which PORT and FILE stand for those, and returns the exit codes and the chip.
fn session(program_path: &std::path::Path, nvm: &Nvm, lines: &[&str]) -> (Vec<Ran>, Nvm, Vec<u8>) {
    let desk = Desk::new();
    let served = Served::new(nvm.clone(), Link::Usb.wiring());
    desk.write("FILE", program(20 * KIB, 1));
    desk.write("SMALL", program(2 * KIB, 2));
    desk.write("OUT", "");
    let run = |line: &&str| {
        // The variable stands in for discovery, which a pty does not take part in.
        Ran::of(
            desk.command(program_path, &line.replace("PORT", &served.endpoint))
                .env("SAMTOOL_PORT", &served.endpoint),
        )
    };
    (
        lines.iter().map(run).collect(),
        served.nvm(),
        desk.read("OUT"),
    )
}

fn under_the_name_bossac(desk: &Desk) -> std::path::PathBuf {
    std::os::unix::fs::symlink(SAMTOOL, desk.path("bossac")).unwrap();
    desk.path("bossac")
}

#[test]
fn takes_the_command_lines_in_use() {
    let desk = Desk::new();
    let drop_in = under_the_name_bossac(&desk);
    let callers: [(&[&str], usize, bool); 8] = [
        (&["-p PORT -R -e -w -v -b FILE"], 0, true),
        (&["-p PORT -R -w -v -b FILE -o 16384"], 16_384, false),
        (
            &["-U -p PORT -a -e -w FILE -v", "-U -p PORT -b -R"],
            0,
            true,
        ),
        (&["-e -w -v -b -R FILE"], 0, true),
        (&["-b -U -e -w -v -R --port=PORT FILE"], 0, true),
        (
            &["--port PORT --write --verify --reset --erase -U true --boot FILE"],
            0,
            true,
        ),
        (&["-i -d --port=PORT -U false -e -w -v -b FILE -R"], 0, true),
        (&["-p PORT -wvb FILE"], 0, false),
    ];
    side_by_side(&callers, |&(lines, offset, erases)| {
        let (ran, nvm, _) = session(&drop_in, &used(PART), lines);
        assert!(ran[0].stdout.contains("Verify successful"), "{ran:#?}");
        for ran in ran {
            ran.exits(0);
        }
        let background = if erases { blank(PART) } else { used(PART) };
        assert_same(
            &nvm.flash,
            &overlaid(&background.flash, offset, &program(20 * KIB, 1)),
            lines,
        );
        assert_eq!(nvm.gpnvm, BOOT_FLASH);
    });
    assert!(
        desk.samtool("bossac --help")
            .exits(1)
            .stdout
            .contains("--offset")
    );
    desk.samtool("bossac -v").exits(1).says("missing file");
}

#[test]
fn a_word_for_a_region_is_region_0_with_a_warning() {
    let desk = Desk::new();
    let mut locked = used(PART);
    locked.locks = 1;
    let lines = ["-u=true -e -w -v -i -b FILE", "-l0,010,0x1F", "-u=true -R"];
    let (mut ran, nvm, _) = session(&under_the_name_bossac(&desk), &locked, &lines);
    ran.remove(0)
        .exits(0)
        .says("counts as region 0")
        .says("Verify successful");
    assert_eq!((nvm.locks, nvm.gpnvm), (1 << 8 | 1 << 31, BOOT_FLASH));
}

#[test]
fn the_version_ends_with_the_one_that_scripts_look_for() {
    for flag in ["--version", "-V"] {
        let ran = Desk::new().samtool(&format!("bossac {flag}")).exits(0);
        assert!(ran.stdout.ends_with("Version 1.9.1\n"), "{ran:#?}");
    }
}

#[test]
fn an_archive_is_data_only_at_an_offset_and_under_its_own_name() {
    let desk = Desk::new();
    let served = Served::new(blank(PART), Link::Usb.wiring());
    let archive = [b"\x1F\x8B\x08".as_slice(), &noise(100, 1)].concat();
    for name in ["pages.gz", "app.bin"] {
        desk.write(name, &archive);
    }
    for refused in ["-w pages.gz", "-w -o 0x20000 app.bin"] {
        served
            .samtool(&desk, &format!("bossac {refused}"))
            .exits(1)
            .says("not firmware");
    }
    served
        .samtool(&desk, "bossac -w -o 0x20000 pages.gz")
        .exits(0);
    assert_same(
        &served.nvm().flash,
        &overlaid(&blank(PART).flash, 0x2_0000, &archive),
        "pages.gz",
    );
}

#[test]
#[ignore = "needs bossac"]
fn the_same_arguments_leave_the_same_chip_as_the_real_one() {
    let desk = Desk::new();
    let drop_in = under_the_name_bossac(&desk);
    let mut locked = running(used(PART), &program(100, 3));
    locked.locks = 0b1_0100;
    let cases: [(&Nvm, &[&str]); 10] = [
        (&used(PART), &["-U -p PORT -e -w -v -b -R FILE"]),
        (
            &running(used(PART), &program(100, 3)),
            &["-U -p PORT -e -w FILE -v", "-U -p PORT --boot=0 -c -t"],
        ),
        (
            &used(PART),
            &[
                "-U -p PORT -w -v -o 0x1000 SMALL",
                "-U -p PORT -v -o 4096 SMALL",
                "-U -p PORT -v FILE",
            ],
        ),
        (
            &locked,
            &[
                "-U -p PORT -r3000 -o 512 OUT",
                "-U -p PORT -l0,7",
                "-U -p PORT --unlock=2",
            ],
        ),
        (
            &locked,
            &["-U -p PORT -u", "-U -p PORT -e", "-U -p PORT -l"],
        ),
        (
            &locked,
            &[
                "-U -p PORT -e -w FILE",
                "-U -p PORT -w -o 100 SMALL",
                "-U -p PORT -l99",
            ],
        ),
        (&blank(PART), &["-U -p PORT -e -w -b -s FILE"]),
        (&locked, &["-U -p PORT -l0,010,0x1F", "-U -p PORT -u=true"]),
        (
            &locked,
            &[
                "",
                "-h",
                "-x",
                "-w",
                "-i FILE",
                "-r -w FILE",
                "-U -p PORT -w MISSING",
                "-p /no/such/port -i",
            ],
        ),
        (&locked, &["-U -p PORT -i"]),
    ];
    for (nvm, lines) in cases {
        let [(ours, our_chip, our_file), (theirs, their_chip, their_file)] =
            [drop_in.as_path(), "bossac".as_ref()].map(|program| session(program, nvm, lines));
        let codes = |ran: &[Ran]| ran.iter().map(|ran| ran.code).collect::<Vec<_>>();
        assert_eq!(codes(&ours), codes(&theirs), "{ours:#?} {theirs:#?}");
        assert_same(&our_chip.flash, &their_chip.flash, lines);
        assert_eq!(
            (our_chip.gpnvm, our_chip.locks, our_file),
            (their_chip.gpnvm, their_chip.locks, their_file),
            "{lines:?}"
        );
        assert!(
            lines != ["-U -p PORT -i"] || ours[0].stdout == theirs[0].stdout,
            "{ours:#?} {theirs:#?}"
        );
    }
}

#[test]
#[ignore = "needs bossac"]
fn succeeds_where_the_real_one_fails() {
    let desk = Desk::new();
    let served = Served::new(used(PART), Link::Usb.wiring());
    desk.write("FILE", program(20 * KIB, 1));
    Ran::of(&mut peers::bossac(&desk, &served, "-e -o 0x20000")).exits(1);
    served.samtool(&desk, "bossac -e -o 0x20000").exits(0);
    assert_same(
        &served.nvm().flash,
        &overlaid(&used(PART).flash, 0x2_0000, &[0xFF; 0x6_0000]),
        "erased from the offset",
    );
}
