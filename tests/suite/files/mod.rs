//! The files that users bring, each with its right result.

mod layouts;
mod saved;

use samtool::{ErrorKind, Image, Source};

pub use crate::formats::{intel_hex, s_record};
use crate::{
    formats::*,
    lab::*,
    settings::Kept,
    support::{
        firmware::{STACK, program, vector_table},
        *,
    },
    sweeps::{is_long_run, sweep},
};

const SRAM: u32 = 0x2040_0000;

fn load(name: &str, contents: impl AsRef<[u8]>) -> samtool::Result<Vec<(u32, Vec<u8>)>> {
    let desk = Desk::new();
    let image = Image::load(&[Source::new(desk.write(name, contents))])?;
    Ok(image
        .segments()
        .map(|(address, bytes)| (address, bytes.to_vec()))
        .collect())
}

fn chip_with(name: &str, contents: impl AsRef<[u8]>) -> Kept {
    let chip = Kept::new(&used("SAME70Q20"), Link::Usb);
    chip.desk.write(name, contents);
    chip
}

#[test]
fn an_xc32_hex_file_sets_gpnvm_and_locks_and_says_so() {
    let text = intel_hex(&[
        (FLASH, &program(100, 1)),
        (0xD000_0000, &words(&[0x82, 0b101])),
    ])
    .to_lowercase()
    .replace('\n', "\r\n");
    let chip = chip_with("app.hex", text);
    chip.run("flash app.hex")
        .exits(0)
        .says("GPNVM 0x082 (boot from flash, TCM 32 KiB, security bit clear); lock regions 0,2");
    assert_eq!(
        (chip.nvm().gpnvm, chip.nvm().locks, &chip.nvm().flash[..100]),
        (0xC2, 0b101, &program(100, 1)[..])
    );
}

#[test]
fn lock_words_that_are_all_0_differ_from_a_locked_chip_and_absent_ones_do_not() {
    let with_config =
        |config| intel_hex(&[(FLASH, &program(100, 1)), (0xD000_0000, &words(config))]);
    let chip = chip_with("app.hex", with_config(&[2]));
    chip.desk.write("unlocked.hex", with_config(&[2, 0]));
    chip.run("flash app.hex --lock").exits(0);
    chip.run("verify app.hex --config").exits(0);
    chip.run("verify unlocked.hex --config")
        .exits(6)
        .says("locks none");
}

#[test]
fn keils_gpnvm_word_counts_too() {
    let chip = chip_with(
        "app.hex",
        intel_hex(&[(FLASH, &program(100, 1)), (0x1FFF_FFF0, &words(&[0x100]))]),
    );
    chip.run("flash app.hex").exits(0);
    assert_eq!(chip.nvm().gpnvm, 0x140);
}

#[test]
fn short_holes_become_ff_and_long_ones_keep_what_is_there() {
    let start = FLASH + 0x4000;
    let chip = chip_with(
        "app.hex",
        intel_hex(&[
            (start, &[1; 3]),
            (start + 5, &[2; 4]),
            (start + 520, &[3]),
            (start + 1033, &[4]),
        ]),
    );
    chip.run("flash app.hex").exits(0);
    let joined = [&[1, 1, 1, 0xFF, 0xFF, 2, 2, 2, 2][..], &[0xFF; 511], &[3]].concat();
    assert_same(
        &chip.nvm().flash,
        &overlaid(
            &overlaid(&used("SAME70Q20").flash, 0x4000, &joined),
            0x4000 + 1033,
            &[4],
        ),
        "holes",
    );
}

#[test]
fn elf_loads_file_bytes_by_physical_address() {
    let text = program(200, 1);
    let data = noise(24, 2);
    let pieces = [
        Piece(LOAD, PROGBITS, FLASH, FLASH, &text),
        Piece(EXIDX, PROGBITS, FLASH + 8, FLASH + 8, &[9; 8]),
        Piece(LOAD, REL, SRAM, FLASH + 200, &data),
        Piece(LOAD, PROGBITS, SRAM + 100, SRAM + 100, &[]),
        Piece(LOAD, PROGBITS, SRAM + 200, SRAM + 200, &[7; 12]),
    ];
    assert_eq!(
        load("app.elf", elf(ARM, &pieces)).unwrap(),
        [(FLASH, [text.clone(), data.clone()].concat())]
    );
    chip_with("app.elf", elf(ARM, &pieces))
        .run("flash app.elf")
        .exits(0)
        .says("skipped 12 bytes for RAM");
}

#[test]
fn a_500_mb_elf_file_is_read_only_where_it_is_loaded() {
    let desk = Desk::new();
    let path = desk.write(
        "big.elf",
        elf(
            ARM,
            &[Piece(LOAD, PROGBITS, FLASH, FLASH, &program(200, 1))],
        ),
    );
    std::fs::File::options()
        .write(true)
        .open(path)
        .unwrap()
        .set_len(500 << 20)
        .unwrap();
    assert_eq!(
        desk.samtool("inspect big.elf --json").exits(0).json()["image_bytes"],
        200
    );
}

#[test]
fn code_for_itcm_with_a_stack_in_dtcm_is_valid() {
    let chip = chip_with(
        "app.bin",
        overlaid(&noise(600, 1), 0, &vector_table(0x2000_8000, 0x101)),
    );
    chip.run("tcm 32").exits(0);
    assert_eq!(
        chip.run("flash app.bin --json").exits(0).json()["warnings"],
        serde_json::json!([])
    );
    assert_eq!(chip.nvm().gpnvm, 0xC2);
}

#[test]
fn a_hex_file_at_the_boot_alias_goes_to_flash() {
    let bytes = overlaid(&noise(600, 1), 0, &vector_table(STACK, 0x101));
    assert_eq!(
        load("app.hex", intel_hex(&[(0, &bytes)])).unwrap(),
        [(FLASH, bytes.clone())]
    );
    chip_with("app.hex", intel_hex(&[(0, &bytes)]))
        .run("flash app.hex")
        .exits(0)
        .says("boot alias");
}

#[test]
fn every_format_gives_the_same_bytes_under_any_name() {
    let bytes = program(1001, 1);
    let files = [
        bytes.clone(),
        s_record(FLASH, &bytes).into(),
        intel_hex(&[(FLASH, &bytes)]).into(),
        uf2(FLASH, &bytes),
    ];
    for contents in &files {
        for name in ["a.bin", "a.HEX", "a.elf", "a"] {
            let loaded = load(name, contents).unwrap();
            assert_eq!(loaded, [(FLASH, bytes.clone())], "{name}");
        }
    }
}

#[test]
fn text_reads_the_same_however_it_was_saved() {
    let bytes = program(100, 1);
    for clean in [intel_hex(&[(FLASH, &bytes)]), s_record(FLASH, &bytes)] {
        let utf16 = |text: &str, to_bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>()
        };
        let marked = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
        let variants = [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&clean, u16::to_le_bytes),
            marked.into(),
            clean.replace('\n', "\r").into(),
            format!("\n\n{}\x1A", clean.replace('\n', "  \t\n\n")).into(),
            clean.trim_end().into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                load("app.bin", variant).unwrap(),
                [(FLASH, bytes.clone())],
                "variant {index}"
            );
        }
    }
}

#[test]
fn hex_files_run_together_lose_nothing() {
    let text = intel_hex(&[(FLASH, &[1])]) + &intel_hex(&[(FLASH + 0x8000, &[2])]);
    assert_eq!(
        load("both.hex", text).unwrap(),
        [(FLASH, vec![1]), (FLASH + 0x8000, vec![2])]
    );
}

#[test]
fn a_binary_for_somewhere_else_is_refused_unless_forced() {
    let linked_for = |base: u32, length: usize| {
        let pointers: Vec<u32> = (0..length as u32 / 4)
            .map(|index| (base + (0x200 + index * 52) % length as u32) | 1)
            .collect();
        overlaid(&words(&pointers), 0, &vector_table(STACK, base + 0x201))
    };
    let other_chip = overlaid(&noise(600, 1), 0, &vector_table(0x2004_0000, 0x4101));
    let cases = [
        (linked_for(0x43_0000, 4000), "linked for 0x430000"),
        (linked_for(0x43_0000, 400_000), "linked for 0x430000"),
        (linked_for(0x4E_0000, 4000), "linked for 0x4e0000"),
        (linked_for(SRAM + 0x1000, 4000), "linked for SRAM"),
        (other_chip.clone(), "another chip"),
    ];
    for (bytes, verdict) in cases {
        let chip = chip_with("app.bin", &bytes);
        chip.run("flash app.bin")
            .exits(3)
            .says(verdict)
            .says("--force");
        assert_eq!(chip.nvm(), used("SAME70Q20"));
        chip.run("flash app.bin --force").exits(0);
        assert_eq!(
            (chip.nvm().gpnvm, &chip.nvm().flash[..bytes.len()]),
            (BOOT_ROM, &bytes[..])
        );
    }
    chip_with("app.uf2", uf2(0x4000, &other_chip))
        .run("flash app.uf2")
        .exits(3)
        .says("another chip");
    let ways_to_place = [
        "app.bin@0x430000",
        "app.bin --address 0x430000",
        "app.bin --offset 192K",
    ];
    for placed in sweep(ways_to_place, 1) {
        let chip = chip_with("app.bin", linked_for(0x43_0000, 400_000));
        assert_eq!(
            chip.run(&format!("flash {placed} --json")).exits(0).json()["warnings"],
            serde_json::json!([])
        );
        assert_eq!(
            chip.nvm().flash[0x3_0000..][..8],
            vector_table(STACK, 0x43_0201)
        );
    }
    chip_with("app.bin", linked_for(FLASH, 400_000))
        .run("flash app.bin")
        .exits(0);
}

#[test]
fn data_with_no_vector_table_leaves_the_chip_booting_from_rom() {
    let chip = Kept::new(&running(blank("SAME70Q20"), &program(100, 1)), Link::Usb);
    chip.desk.write("data.bin", [b'Z'; 64]);
    chip.run("flash data.bin")
        .exits(0)
        .says("warning: the image has no vector table");
    assert_eq!((chip.nvm().gpnvm, chip.nvm().flash[63]), (BOOT_ROM, b'Z'));
}

#[test]
fn a_stack_that_tcm_has_taken_earns_a_warning_and_tcm_stays() {
    let chip = chip_with(
        "app.bin",
        overlaid(&program(100, 1), 0, &words(&[0x2046_0000])),
    );
    chip.run("tcm 64").exits(0);
    chip.run("flash app.bin").exits(0).says("samtool tcm 0");
    assert_eq!(chip.nvm().gpnvm, 0x142);
}

#[test]
fn images_that_end_in_their_own_crc_are_told_apart() {
    let crc = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
    let sealed = |seed| {
        [
            program(8 * KIB - 4, seed),
            words(&[crc.checksum(&program(8 * KIB - 4, seed))]),
        ]
        .concat()
    };
    assert_eq!(crc.checksum(&sealed(1)), crc.checksum(&sealed(2)));
    let lab = Lab::new(running(blank("SAME70Q19"), &sealed(1)), Link::Usb.wiring());
    lab.flash(&image(0, &sealed(2)), |_| ()).unwrap();
    lab.assert_holds(&overlaid(&blank("SAME70Q19").flash, 0, &sealed(2)));
}

#[test]
fn a_bad_file_is_exit_3_with_its_cause_before_the_port_opens() {
    let bytes = program(600, 1);
    let desk = Desk::new();
    let hex = intel_hex(&[(FLASH, &bytes)]);
    let srec = s_record(FLASH, &bytes);
    let whole_elf = elf(ARM, &[Piece(LOAD, PROGBITS, FLASH, FLASH, &bytes)]);
    let cases: [(Vec<u8>, &str); 18] = [
        (hex[..100].into(), "line 4: the record is cut short"),
        (hex[..120].into(), "no end-of-file record follows line 4"),
        (
            hex.replacen("FEE7", "FEE8", 1).into(),
            "line 2: the record's checksum is wrong",
        ),
        (
            hex.replacen("FEE7", "FEEX", 1).into(),
            "line 2: the record holds something that is no hex digit",
        ),
        (
            intel_hex(&[(FLASH, &[1, 2]), (FLASH + 1, &[3])]).into(),
            "line 4: two different values are given for address 0x00400001",
        ),
        (srec.replace("S804000000FB\n", "").into(), "cut short"),
        (
            srec.replace("S804000000FB", "S5030001FB").into(),
            "counts 1 data records",
        ),
        (Vec::new(), "empty"),
        (b"\n<!DOCTYPE html><html>".into(), "a saved web page"),
        (
            b"version https://git-lfs.github.com/spec/v1\noid sha256:00\n".into(),
            "git lfs pull",
        ),
        (b"PK\x03\x04\x14\0\0\0".into(), "zip"),
        (b"404: Not Found".into(), "neither Intel HEX nor S-record"),
        (elf(3, &[]), "another processor"),
        (b"\x7FELF\x02\x01\x01".into(), "another processor"),
        (whole_elf[..300].into(), "cut short"),
        (uf2(FLASH, &bytes)[..1024].into(), "2 of its 3 blocks"),
        (
            intel_hex(&[(FLASH, &bytes), (0x8100_0000, &[1])]).into(),
            "beyond the first 16 MiB of QSPI flash",
        ),
        (vec![1; 2048 * KIB + 1], "over the limit of 2 MiB"),
    ];
    for (contents, cause) in cases {
        desk.write("firmware.bin", contents);
        desk.samtool("flash firmware.bin --port /no/such/port")
            .exits(3)
            .says("firmware.bin")
            .says(cause);
    }
    desk.samtool("flash missing.bin --port /no/such/port")
        .exits(3);
    desk.samtool("flash . --port /no/such/port").exits(3);
}

#[test]
fn firmware_in_a_format_that_is_not_read_is_named_with_or_without_an_address() {
    let desk = Desk::new();
    let cases: [(&[u8], &str); 7] = [
        (b"@400000\r\n00 00 42 20 09 00 40 00\r\nq\r\n", "TI-TXT"),
        (b"{\n \"board_id\": 9,\n \"magic\": \"PX4FWv1\"\n}", "PX4"),
        (b"{\"board_id\":9,\"image\":\"eJzs", "PX4"),
        (b"{\"board_id\": 9, \"magic\": \"APJFWv1\"}", "ArduPilot"),
        (b"/00000808000042200900400015\n", "Tektronix"),
        (b"%1E62F8004000000000422009004000\n", "Tektronix"),
        (b"DfuSe\x01\x00\x10\x00\x00\x01Target", "DfuSe"),
    ];
    for (contents, name) in cases {
        desk.write("app", contents);
        for file in ["app", "app@0x420000"] {
            desk.samtool(&format!("inspect {file}")).exits(3).says(name);
        }
        desk.samtool("inspect app --format bin").exits(0);
    }
}

#[test]
fn more_archives_are_named_unless_they_are_given_an_address() {
    let desk = Desk::new();
    let cases = [
        (b"\x28\xB5\x2F\xFD\x04\x00".to_vec(), "Zstandard"),
        (b"BZh91AY&SY\x01".to_vec(), "bzip2"),
        (overlaid(&[0; 512], 257, b"ustar"), "tar archive"),
    ];
    for (contents, name) in cases {
        desk.write("app", contents);
        desk.samtool("inspect app").exits(3).says(name);
        desk.samtool("inspect app@0x420000").exits(0);
    }
}

#[test]
fn a_damaged_elf_file_keeps_the_readers_error_as_its_source() {
    let error = load("app.elf", &elf(ARM, &[])[..60]).unwrap_err();
    assert!(std::error::Error::source(&error).is_some());
}

#[test]
fn an_elf_file_with_a_byte_added_to_its_program_is_refused() {
    let firmware = program(200, 1);
    let mut file = elf(ARM, &[Piece(LOAD, PROGBITS, FLASH, FLASH, &firmware)]);
    // As a linker has it, with the table of sections last.
    let table = file[84..84 + 4 * 40].to_vec();
    let table_offset = file.len() as u32;
    file[32..36].copy_from_slice(&table_offset.to_le_bytes());
    file.extend(table);
    assert_eq!(load("app.elf", &file).unwrap(), [(FLASH, firmware)]);
    for _ in 0..50 {
        file.insert(table_offset as usize - 100, b'\r');
        assert_eq!(
            load("app.elf", &file).unwrap_err().kind(),
            ErrorKind::BadFile
        );
    }
}

#[test]
fn a_uf2_file_of_another_family_is_refused_unless_it_has_this_family_s_addresses() {
    let marked = |address| {
        let mut file = uf2(address, &program(100, 1));
        file[8..12].copy_from_slice(&0x2000_u32.to_le_bytes());
        file[28..32].copy_from_slice(&0x5511_4460_u32.to_le_bytes());
        load("app.uf2", file)
    };
    assert!(marked(0).unwrap_err().to_string().contains("SAM D51"));
    assert_eq!(marked(FLASH).unwrap(), [(FLASH, program(100, 1))]);
}

#[test]
fn verify_says_when_only_padding_differs() {
    let code = program(100, 1);
    for table_at in [0x100, 0x800] {
        let table = FLASH + table_at as u32;
        let pieces = [
            Piece(LOAD, PROGBITS, FLASH, FLASH, &code),
            Piece(LOAD, PROGBITS, table, table, &[1, 2, 3]),
        ];
        let chip = chip_with("app.elf", elf(ARM, &pieces));
        let mut binary = code.clone();
        binary.resize(table_at, 0);
        chip.desk
            .write("app.bin", [&binary[..], &[1, 2, 3]].concat());
        chip.desk
            .write("other.bin", [&binary[..], &[1, 2, 0]].concat());

        chip.run("flash app.elf").exits(0);
        chip.run("verify app.bin").exits(6).says("padding");
        assert!(
            !chip
                .run("verify other.bin")
                .exits(6)
                .stderr
                .contains("padding")
        );
        chip.run("flash app.bin").exits(0);
        if table_at == 0x100 {
            chip.run("verify app.elf").exits(6).says("padding");
        } else {
            chip.run("verify app.elf").exits(0);
        }
    }
}

#[test]
fn several_files_merge_unless_they_disagree() {
    let chip = chip_with("boot.hex", intel_hex(&[(FLASH, &program(100, 1))]));
    chip.desk.write("app.bin", [5; 10]);
    chip.run("flash boot.hex app.bin@0x400060")
        .exits(3)
        .says("overlaps");
    chip.run("flash boot.hex@0x420000")
        .exits(2)
        .says("its own addresses");
    chip.run("flash boot.hex app.bin@0x400070").exits(0);
    assert_same(
        &chip.nvm().flash,
        &overlaid(
            &overlaid(&used("SAME70Q20").flash, 0, &program(100, 1)),
            0x70,
            &[5; 10],
        ),
        "two files",
    );
}

#[test]
fn what_is_read_in_each_format_loads_again_and_replaces_a_file_only_when_whole() {
    let chip = chip_with("out.hex", "older");
    chip.run("read out.hex --address 0x4FFFFF --length 2")
        .exits(2);
    assert_eq!(chip.desk.read("out.hex"), b"older");
    for name in ["out.hex", "out.srec"] {
        chip.run(&format!("read {name} --address 0x40FFF9 --length 40"))
            .exits(0);
        assert_eq!(
            load(name, chip.desk.read(name)).unwrap(),
            [(0x40_FFF9, used("SAME70Q20").flash[0xFFF9..][..40].to_vec())]
        );
    }
    let piped = chip
        .desk
        .command(SAMTOOL, "read - --length 1K --sim-state chip.sim")
        .output()
        .unwrap();
    assert_eq!(piped.stdout, used("SAME70Q20").flash[..1024]);
}

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let bytes = program(300, 1);
    let desk = Desk::new();
    let whole_elf = elf(
        ARM,
        &[
            Piece(LOAD, PROGBITS, FLASH, FLASH, &bytes),
            Piece(LOAD, REL, SRAM, FLASH + 300, &[1; 4]),
        ],
    );
    let originals = [
        intel_hex(&[(FLASH, &bytes)]).into(),
        s_record(FLASH, &bytes).into(),
        uf2(FLASH, &bytes),
        whole_elf,
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut refused = 0;
    let cases = if is_long_run() { 8000 } else { 2000 };
    for original in originals.iter().cycle().take(cases) {
        let mut damaged: Vec<u8> = original.clone();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..damaged.len().min(200));
            damaged[at] = [0, 0xFF, b'0', b'\n', random.u8(..)][random.usize(..5)];
        }
        damaged.truncate(if random.u8(..8) == 0 {
            random.usize(..damaged.len())
        } else {
            usize::MAX
        });
        let outcome = Image::load(&[Source::new(desk.write("file", damaged))]);
        assert!(
            outcome
                .as_ref()
                .err()
                .is_none_or(|error| error.kind() == ErrorKind::BadFile && !error.help().is_empty())
        );
        refused += usize::from(outcome.is_err());
    }
    assert!(refused > cases / 2, "{refused}");
}
