//! No edit of a recipe, and no crash, gives two units the same bytes.

use std::{
    collections::{BTreeMap, HashMap},
    process::Stdio,
    time::Instant,
};

use fastrand::Rng;

use super::{database::Database, *};

fn counter(name: &str, start: u64, encoding: &str, offset: usize) -> String {
    format!(
        "[[field]]\nname = '{name}'\ncounter = {{ start = {start} }}\n{encoding}\nto = 'signature+{offset}'\n"
    )
}

const FIRST_MAC: u64 = 0x0253_4100_0000;

#[test]
fn counters_that_overlap_give_no_mac_twice() {
    for (encoding, distance) in [
        ("encoding = 'mac'", 0),
        ("encoding = 'mac'", 1),
        ("encoding = 'hex'\nlength = 6", 1),
    ] {
        let desk = line(
            &(counter("eth", FIRST_MAC, encoding, 0)
                + &counter("wifi", FIRST_MAC + distance, encoding, 8)),
        );
        let mut last_bytes = Vec::new();
        for unit in ["a", "b", "c"] {
            run(&desk, unit, "").exits(0);
            let signature = desk.state(unit).signature;
            last_bytes.extend([signature[5], signature[13]]);
        }
        assert_eq!(last_bytes, [0, 1, 2, 3, 4, 5], "{encoding} {distance}");
    }
}

#[test]
fn one_mac_may_go_to_two_places_in_a_unit() {
    let again = MAC
        .replace("name = 'mac'", "name = 'again'")
        .replace("E000", "E008");
    let twins = counter("eth", FIRST_MAC, "encoding = 'mac'", 0)
        + &counter("number", FIRST_MAC, "encoding = 'u64be'", 8);
    let desk = line(&[MAC, &again, &twins].concat());
    for (unit, number) in [("a", 0), ("b", 1)] {
        let fields = fields_of(run(&desk, unit, "--json"));
        assert_eq!(fields["mac"], fields["again"]);
        assert_eq!(fields["eth"], format!("02:53:41:00:00:0{number}"));
        assert_eq!(fields["number"], (FIRST_MAC + number).to_string());
    }
}

#[test]
fn after_an_edit_the_next_unit_gets_the_next_mac() {
    let edits: [&[(&str, &str)]; 5] = [
        &[("encoding = 'mac'", "encoding = 'hex'")],
        &[("name = 'mac'", "name = 'MAC'")],
        &[("name = 'mac'", "name = 'eth'")],
        &[
            ("name = 'mac'", "name = 'eth'"),
            ("encoding = 'mac'", "encoding = 'hex'"),
            ("E000", "E100"),
        ],
        &[
            ("name = 'mac'", "name = 'eth'"),
            ("encoding = 'mac'", "encoding = 'text'"),
            ("E000", "E100"),
        ],
    ];
    for edit in edits {
        let desk = line(MAC);
        run(&desk, "a", "").exits(0);
        for (old, new) in edit {
            edit_recipe(&desk, old, new);
        }
        let fields = fields_of(run(&desk, "b", "--json")).to_string();
        assert!(
            fields.replace(':', "").contains("020000000002"),
            "{edit:?}: {fields}"
        );
    }
}

#[test]
fn a_returning_unit_gets_the_same_bytes_or_the_edit_is_named() {
    let label =
        "[[field]]\nname = 'label'\ntemplate = 'SN{serial}'\nlength = 8\nto = 'signature+16'\n";
    let desk = line(&[SERIAL, MAC, KEY, label].concat());
    run(&desk, "a", "").exits(0);
    let made = desk.state("a");
    for (old, new, refusal) in [
        ("name = 'serial'", "name = 'Serial'", None),
        ("name = 'mac'", "name = 'eth'", None),
        ("encoding = 'mac'", "encoding  = 'hex'", None),
        ("start = 1000", "start = 5000", None),
        (
            "u32le",
            "u32be",
            Some("`encoding` was u32le and is now u32be"),
        ),
        (
            "SN{serial}",
            "S{serial}",
            Some("`template` was SN{serial} and is now S{serial}"),
        ),
        (
            "length = 8",
            "length = 9",
            Some("`length` was 8 and is now 9"),
        ),
        (
            "encoding = 'hex'",
            "encoding = 'text'",
            Some("`encoding` was hex and is now text"),
        ),
    ] {
        edit_recipe(&desk, old, new);
        match refusal {
            Some(change) => run(&desk, "a", "").exits(3).says(change),
            None => run(&desk, "a", "").exits(0),
        };
        assert!(desk.state("a") == made, "{new}");
        edit_recipe(&desk, new, old);
    }
    desk.write("units.csv", UNITS.replace("c0ffee01", "c0ffee09"));
    run(&desk, "a", "")
        .exits(3)
        .says("not in the recipe's list any more");
}

#[test]
fn a_name_that_is_used_again_for_another_field_gets_another_value() {
    let field = |name, offset| counter(name, FIRST_MAC, "encoding = 'mac'", offset);
    let desk = line("");
    for fields in [
        field("mac", 0),
        field("eth", 0),
        field("eth", 0) + &field("mac", 8),
    ] {
        desk.write("recipe.toml", format!("{HEAD}{fields}"));
        run(&desk, "a", "").exits(0);
    }
    let signature = desk.state("a").signature;
    assert_eq!([signature[5], signature[13]], [0, 1]);
}

#[test]
fn a_field_is_followed_through_new_names_places_and_encodings() {
    let desk = line("");
    let serial_of = |unit: &str, name, encoding: &str, offset: usize| {
        let field = counter(name, 1, &format!("encoding = '{encoding}'"), offset);
        desk.write("recipe.toml", format!("{HEAD}{field}"));
        run(&desk, unit, "").exits(0);
        desk.state(unit).signature[offset]
    };
    assert_eq!(serial_of("a", "sn", "u32le", 0), 1);
    assert_eq!(serial_of("b", "serial", "u16le", 0), 2);
    assert_eq!(serial_of("c", "serial", "u32le", 32), 3);
    assert_eq!(serial_of("d", "number", "u64le", 32), 4);
    assert_eq!(serial_of("e", "number", "u32le", 64), 5);
    assert_eq!(serial_of("a", "number", "u32le", 64), 1);
}

#[test]
fn a_scan_is_refused_twice_after_a_new_name_and_length() {
    let desk = line(&format!("{LABEL}length = 16\n"));
    run(&desk, "a", "--set label=AB1234").exits(0);
    edit_recipe(&desk, "name = 'label'", "name = 'barcode'");
    edit_recipe(&desk, "length = 16", "length = 20");
    let second = run(&desk, "b", "--set barcode=AB1234");
    second.exits(2).says(&id_of(&desk, "a"));
}

#[test]
fn a_mac_inside_a_longer_text_counts_unless_it_is_the_same_for_all() {
    let template = "template = 'gateway=02:00:00:00:00:99 ethaddr=02:53:41:00:00:{counter:02x}'";
    let desk = line(
        &(counter("environment", 1, template, 0)
            + &counter("wifi", FIRST_MAC + 2, "encoding = 'mac'", 128)),
    );
    let mut last_bytes = Vec::new();
    for unit in ["a", "b"] {
        let fields = fields_of(run(&desk, unit, "--json"));
        for name in ["environment", "wifi"] {
            let text = fields[name].as_str().unwrap();
            last_bytes.push(text[text.len() - 2..].to_owned());
        }
    }
    assert_eq!(last_bytes, ["01", "02", "03", "04"]);
}

/// Each field has this much of the signature to itself.
const ROOM: usize = 32;
const NAMES: [&[&str]; 3] = [
    &["serial", "Serial", "SERIAL", "sn"],
    &["eth", "ETH", "mac"],
    &["wifi", "WiFi", "radio"],
];
/// Counters and forms under which different values give the same bytes, mostly "11", "12" and so on.
const SERIALS: [(&str, &str); 9] = [
    ("start = 11", "encoding = 'text'"),
    ("start = 1", "template = '1{counter}'"),
    ("start = 0x11", "template = '{counter:x}'"),
    ("start = 0x3131", "encoding = 'u16be'"),
    ("start = 0x3131", "encoding = 'hex'\nlength = 2"),
    ("start = 0x3131, step = 0x100", "encoding = 'u16le'"),
    ("start = 0x3131FFFF, step = 0x10000", "encoding = 'u32be'"),
    ("start = 11", "template = 'S{counter}'\nlength = 24"),
    ("start = 1", "template = 'S1{counter}'\nlength = 24"),
];
const MAC_FORMS: [&str; 4] = [
    "encoding = 'mac'",
    "encoding = 'hex'\nlength = 6",
    "encoding = 'u64le'",
    "encoding = 'u64be'",
];
const LIST_ROWS: u64 = 200;

/// A recipe of a serial number and two MAC addresses, as the choices that make it.
#[derive(Clone, Copy, Default)]
struct Choices {
    name: [usize; 3],
    source: [usize; 3],
    form: [usize; 3],
    list_order: u64,
}

impl Choices {
    fn edit(&mut self, random: &mut Rng) {
        let field = random.usize(..3);
        match random.u8(..7) {
            0 => self.name[field] = random.usize(..1000),
            1 | 2 => self.source[field] = random.usize(..1000),
            3 => self.list_order = random.u64(..),
            _ => self.form[field] = random.usize(..1000),
        }
    }

    fn name(&self, field: usize) -> &'static str {
        NAMES[field][self.name[field] % NAMES[field].len()]
    }

    fn write(&self, desk: &Desk) {
        let (counter, form) = SERIALS[(self.source[0] + self.form[0]) % SERIALS.len()];
        let name = self.name(0);
        let mut recipe = format!(
            "{HEAD}[[field]]\nname = '{name}'\ncounter = {{ {counter} }}\n{form}\nto = 'signature'\n"
        );
        for field in [1, 2] {
            let form = MAC_FORMS[self.form[field] % MAC_FORMS.len()];
            let source = match self.source[field] % 4 {
                // Columns and counters differ between the two fields, or they would mean one address.
                0 => format!("list = 'macs.csv'\ncolumn = 'c{field}'"),
                1 => format!("list = 'macs.csv'\ncolumn = 'c{}'", field + 2),
                choice => format!(
                    "counter = {{ start = {} }}",
                    FIRST_MAC + (2 * choice + field) as u64
                ),
            };
            recipe += &format!(
                "[[field]]\nname = '{}'\n{source}\n{form}\nto = 'signature+{}'\n",
                self.name(field),
                field * ROOM
            );
        }
        desk.write("recipe.toml", recipe);
        let mut macs: Vec<String> = (0..4 * LIST_ROWS)
            .map(|n| format!("0x{:012x}", FIRST_MAC + n))
            .collect();
        // Only the top is shuffled, so that used addresses keep turning up.
        Rng::with_seed(self.list_order).shuffle(&mut macs[..24]);
        let rows: Vec<String> = macs.chunks(4).map(|row| row.join(",")).collect();
        desk.write("macs.csv", format!("c1,c2,c3,c4\n{}", rows.join("\n")));
    }
}

/// The address that a field's bytes hold, in whichever form.
fn mac_in(bytes: &[u8]) -> u64 {
    let word = bytes[..8].try_into().unwrap();
    let forms = [
        u64::from_be_bytes(word) >> 16,
        u64::from_be_bytes(word),
        u64::from_le_bytes(word),
    ];
    forms
        .into_iter()
        .find(|mac| mac >> 24 == FIRST_MAC >> 24)
        .unwrap()
}

#[derive(Default, Debug)]
struct Outcomes {
    new: usize,
    returned: usize,
    refused: usize,
    killed: usize,
}

/// Judges only what the chips hold, and never asks the ledger.
fn edit_and_crash_at_random(seed: u64, ledger: &str, outcomes: &mut Outcomes) {
    let desk = line("");
    let mut random = Rng::with_seed(seed);
    let mut choices = Choices::default();
    let mut made: BTreeMap<usize, Vec<u8>> = BTreeMap::new();
    let mut run_time = std::time::Duration::ZERO;
    let mut units = 0;
    for step in 0..30 {
        if random.u8(..3) > 0 {
            choices.edit(&mut random);
        }
        choices.write(&desk);
        let unit = if random.u8(..3) == 0 {
            random.usize(..=units)
        } else {
            units + 1
        };
        units = units.max(unit);
        let state = unit.to_string();
        // A returning chip may have been wiped, so that only the ledger knows its values.
        let mut nvm = blank("SAME70Q19");
        nvm.unique_id[8..].copy_from_slice(&unit.to_be_bytes());
        nvm.save(&desk.path(&state)).unwrap();

        let flags = format!("--ledger {ledger}");
        if random.u8(..4) == 0 {
            let arguments = format!("factory run recipe.toml -q --sim-state {state} {flags}");
            let mut station = desk
                .command(SAMTOOL, &arguments)
                .stderr(Stdio::null())
                .spawn()
                .unwrap();
            std::thread::sleep(run_time.mul_f64(random.f64()));
            station.kill().unwrap();
            outcomes.killed += usize::from(!station.wait().unwrap().success());
        } else {
            let began = Instant::now();
            let ran = run(&desk, &state, &flags);
            if ran.code == Some(0) {
                run_time = began.elapsed();
            } else {
                ran.exits(3).says("has been here before");
                assert_eq!(desk.state(&state).signature, nvm.signature);
                outcomes.refused += 1;
            }
        }
        let signature = desk.state(&state).signature[..3 * ROOM].to_vec();
        if signature[..] == nvm.signature[..3 * ROOM] {
            continue;
        }
        match made.insert(unit, signature.clone()) {
            Some(earlier) => {
                assert_eq!(signature, earlier, "seed {seed}, step {step}");
                outcomes.returned += 1;
            }
            None => outcomes.new += 1,
        }
    }
    let mut serials = HashMap::new();
    let mut macs = HashMap::new();
    for (unit, signature) in &made {
        assert_eq!(
            serials.insert(&signature[..ROOM], unit),
            None,
            "seed {seed}, unit {unit}"
        );
        for field in signature.chunks(ROOM).skip(1) {
            assert_eq!(
                macs.insert(mac_in(field), unit),
                None,
                "seed {seed}, unit {unit}"
            );
        }
    }
}

fn holds_for_each_seed(seeds: u64, ledger: impl Fn() -> String) {
    let mut outcomes = Outcomes::default();
    for seed in 0..seeds {
        edit_and_crash_at_random(seed, &ledger(), &mut outcomes);
    }
    let least = [
        outcomes.new,
        outcomes.returned,
        outcomes.refused,
        outcomes.killed,
    ]
    .into_iter()
    .min();
    assert!(least > Some(0), "{outcomes:?}");
}

#[test]
fn random_edits_and_crashes_give_no_bytes_twice() {
    let seeds = std::env::var("TEST_FACTORY_SEEDS").map_or(1, |seeds| seeds.parse().unwrap());
    holds_for_each_seed(seeds, || Database::sqlite(&Desk::new()).name);
}

#[cfg(feature = "postgres")]
#[test]
#[ignore = "needs a PostgreSQL server in TEST_POSTGRES_URL"]
fn random_edits_and_crashes_give_no_bytes_twice_on_postgres() {
    holds_for_each_seed(5, || Database::postgres().name);
}
