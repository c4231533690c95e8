//! Lists of values, as people and spreadsheets save them.

use serde_json::json;

use super::*;

#[test]
fn a_unit_that_comes_back_keeps_its_values_and_a_list_runs_out_clearly() {
    let desk = line(&[SERIAL, MAC, KEY].concat());
    assert_eq!(
        fields_of(run(&desk, "a", "--json --dry-run"))["serial"],
        "1000"
    );
    assert!(
        !desk.path("line.sqlite").exists() && desk.state("a").flash == blank("SAME70Q19").flash
    );
    let first = fields_of(run(&desk, "a", "--json").says("running out of values: 1 left"));
    assert_eq!(
        first,
        json!({ "serial": "1000", "mac": "02:00:00:00:00:01" })
    );
    assert_eq!(
        fields_of(run(&desk, "b", "--json --dry-run"))["serial"],
        "1001"
    );

    // A list that is sorted anew still gives no value twice.
    desk.write(
        "units.csv",
        "mac,key\n02-00-00-00-00-02,c0ffee02c0ffee02\n020000000001,C0FFEE01C0FFEE01\n",
    );
    assert_eq!(
        fields_of(run(&desk, "b", "--json")),
        json!({ "serial": "1001", "mac": "02:00:00:00:00:02" })
    );
    run(&desk, "c", "")
        .exits(1)
        .says("`mac` has run out of values");
    let before = desk.state("a");
    assert_eq!(
        (fields_of(run(&desk, "a", "--json")), desk.state("a")),
        (first, before)
    );

    desk.write(
        "units.csv",
        format!("{UNITS}02:00:00:00:00:03,c0ffee03c0ffee03\n"),
    );
    assert_eq!(
        fields_of(run(&desk, "c", "--json")),
        json!({ "serial": "1002", "mac": "02:00:00:00:00:03" })
    );
    let summary = desk
        .samtool("factory report recipe.toml --json")
        .exits(0)
        .json();
    assert_eq!(
        [
            &summary["attempts"],
            &summary["units"],
            &summary["yield_percent"],
            &summary["first_pass_yield_percent"]
        ],
        [&json!(5), &json!(3), &json!(100.0), &json!(66.7)]
    );
}

#[test]
fn a_csv_reads_the_same_however_a_spreadsheet_saved_it() {
    let semicolons = "\u{FEFF}Batch 7, week 2;\r\n;\r\nKey;MAC\r\n\r\nc0ffee01c0ffee01;\"02:00:00:00:00:01\"\r\n;\r\n";
    let variants: [Vec<u8>; 8] = [
        "Key,\nmac,key\n020000000001,c0ffee01c0ffee01".into(),
        "mac,key\n#020000000009,c0ffee09c0ffee09\n020000000001,c0ffee01c0ffee01".into(),
        "row,mac,key\n#1,020000000001,c0ffee01c0ffee01".into(),
        semicolons.into(),
        semicolons
            .replace(';', "\t")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        b"sep=;\rnote;mac;key\rcaf\xE9; 0200.0000.0001 ;=\"C0FFEE01C0FFEE01\"\r\x1A".into(),
        b"MAC\n\nmac,key\n'020000000001,0xc0ffee01c0ffee01".into(),
        UNITS.into(),
    ];
    for (index, variant) in variants.iter().enumerate() {
        let desk = line(&[MAC, KEY].concat());
        desk.write("units.csv", variant);
        assert_eq!(
            fields_of(run(&desk, "unit", "--json"))["mac"],
            "02:00:00:00:00:01",
            "variant {index}"
        );
        assert_eq!(
            desk.state("unit").flash[0x7_E010..][..4],
            [0xC0, 0xFF, 0xEE, 1]
        );
    }
}

#[test]
fn columns_that_disagree_are_refused() {
    let second = MAC
        .replace("'mac'\nlist", "'second'\nlist")
        .replace("column = 'mac'\n", "")
        .replace("E000", "E008");
    let desk = line(&[MAC, &second].concat());
    desk.write(
        "units.csv",
        "mac,second\n020000000001,020000000002\n020000000002,020000000003",
    );
    run(&desk, "unit", "")
        .exits(3)
        .says("`second` in line 2 is a duplicate of `mac` in line 3");
    desk.write(
        "units.csv",
        "mac,second\n#1,020000000002\n020000000003,020000000004",
    );
    run(&desk, "unit", "").exits(3).says("same rows");
}

#[test]
#[ignore = "takes long: it programs 110 units"]
fn new_rows_are_found_and_counted_among_many_used_ones() {
    let desk = line(MAC);
    let write_list = |numbers: Vec<u32>| {
        desk.write(
            "units.csv",
            numbers.iter().fold("mac\n".into(), |text: String, number| {
                text + &format!("{number:012x}\n")
            }),
        )
    };
    write_list((1..=110).collect());
    desk.samtool(
        "factory run recipe.toml --sim-chip SAME70Q19 --sim-boards 4 --loop --count 110 -q",
    )
    .exits(0);
    write_list(
        [1000]
            .into_iter()
            .chain(1..=110)
            .chain([1001, 1002])
            .collect(),
    );
    for (unit, mac, left) in [("a", "e8", 2), ("b", "e9", 1)] {
        let ran = run(&desk, unit, "--json").says(&format!("running out of values: {left} left"));
        assert_eq!(fields_of(ran)["mac"], format!("00:00:00:00:03:{mac}"));
    }
}

fn list_field(encoding: &str) -> Desk {
    line(&format!(
        "[[field]]\nname = 'v'\nlist = 'v.csv'\nencoding = '{encoding}'\nto = 'signature'"
    ))
}

#[test]
fn a_value_that_is_spoiled_or_unusable_is_refused_with_its_line() {
    let cases = [
        (
            "mac",
            "v\n020000000001\nFF:FF:FF:FF:FF:FF",
            "line 3: the value is the broadcast",
        ),
        (
            "mac",
            "v\n01:00:5e:00:00:01\n000000000000",
            "line 2: the value is a multicast",
        ),
        (
            "mac",
            "v\n01:00:5e:00:00:01\n000000000000",
            "line 3: the value is the zero",
        ),
        ("text", "v\n1.23457E+11", "line 2: the value was rounded"),
        (
            "text",
            "n;v\n1;1,23457E+11",
            "line 2: the value was rounded",
        ),
        ("hex", "v\n2.5341E-11", "line 2: the value was rounded"),
        (
            "text",
            "n,v\n1,a\n2,#N/A",
            "line 3: the value is a spreadsheet's error",
        ),
        (
            "u8",
            "v\n1\n\n#REF!",
            "line 4: the value is a spreadsheet's error",
        ),
        ("u32le", "v\n10K", "line 2: the value is not a whole number"),
        ("u8", "v,note\n1,\"Door\n2,b", "line 2 has a quote"),
        ("u8", "v,note\n1,a\n2,\"Door", "line 3 has a quote"),
        (
            "u8",
            "v,note\n1,\"Door\n2,\"Hall\"\n3,c",
            "line 2 has a quote",
        ),
        ("u8", "v,note\n1,\"Door\n2,12\"\n3,c", "line 2 has a quote"),
        (
            "text",
            "Serial number\nAB0001\nAB0002",
            "no column named `v`",
        ),
        ("text", "Lot 7\nAB0001\nAB0002", "no column named `v`"),
    ];
    for (encoding, list, cause) in cases {
        let desk = list_field(encoding);
        desk.write("v.csv", list);
        run(&desk, "unit", "").exits(3).says(cause);
    }
}

#[test]
fn a_list_needs_no_header_and_a_cell_may_have_several_lines() {
    let cases: [(&str, &str, &[u8]); 4] = [
        (
            "hex",
            "A1A2A3A4B1B2B3B4\r\nA1A2A3A4B1B2B3B5\r\n",
            b"\xA1\xA2\xA3\xA4\xB1\xB2\xB3\xB4",
        ),
        ("u16le", "# lot 7\n258\n259", &[2, 1]),
        ("text", "AB9\nAB10", b"AB9"),
        ("u8", "v,note\n7,\"two\nlines\"\n8,12\" door", &[7]),
    ];
    for (encoding, list, bytes) in cases {
        let desk = list_field(encoding);
        desk.write("v.csv", list);
        run(&desk, "unit", "").exits(0);
        assert_eq!(
            desk.state("unit").signature[..bytes.len()],
            *bytes,
            "{list}"
        );
    }
}

const LARGEST_LIST: usize = 64 << 20;

#[test]
fn a_list_over_the_limit_is_refused_unread() {
    let desk = list_field("mac");
    let file = std::fs::File::create(desk.path("v.csv")).unwrap();
    file.set_len(LARGEST_LIST as u64 + 1).unwrap();
    run(&desk, "unit", "").exits(3).says("limit of 64 MiB");
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs prlimit, and is slow"]
fn a_list_at_the_limit_is_read_within_1_gb() {
    let desk = line(&[MAC, KEY].concat());
    let mut list = String::from("mac,key\n");
    for row in 1..LARGEST_LIST / 20 {
        list += &format!("{row:012x},{row:06x}\n");
    }
    desk.write("units.csv", list);
    let arguments =
        format!("--as=1000000000 {SAMTOOL} factory run recipe.toml --sim-chip SAME70Q19");
    desk.run("prlimit", &arguments)
        .says("mac=00:00:00:00:00:01");
}
