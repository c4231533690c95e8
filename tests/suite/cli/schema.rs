//! What commands really print fits the JSON Schema, and the schema describes every key.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::{
    formats::{ARM, LOAD, PROGBITS, Piece, elf, intel_hex, words},
    support::{
        firmware::{SPIN, assembled, program},
        *,
    },
};

/// Keywords that put no condition on a value.
const ANNOTATIONS: [&str; 6] = [
    "description",
    "title",
    "format",
    "default",
    "examples",
    "$comment",
];

fn schema() -> Value {
    Desk::new()
        .samtool("completions json-schema")
        .exits(0)
        .json()
}

/// Each command's name in the schema, and what it printed.
fn real_outputs() -> Vec<(String, Value)> {
    let desk = Desk::new();
    desk.write("app.bin", program(100, 1));
    desk.write("spin.bin", [0xFE, 0xE7]);
    // movs r0, #0x18 (SYS_EXIT); ldr r1, success; bkpt 0xAB
    let exits = assembled(&[0x2018, 0x4901, 0xBEAB, SPIN], &[0x20026]);
    let piece = Piece(LOAD, PROGBITS, FLASH, FLASH, &exits);
    desk.write("exits.elf", elf(ARM, &[piece]));
    let config = words(&[0x82, 1]);
    let pieces = [(FLASH, &program(100, 2)[..]), (0xD000_0000, &config[..])];
    desk.write("other.hex", intel_hex(&pieces));
    let recipe = "chip = 'SAME70'\n[[image]]\nfile = 'app.bin'\n\
        [[field]]\nname = 'serial'\ncounter = { start = 7 }\nencoding = 'u32le'\nto = 'signature+0'";
    desk.write("recipe.toml", recipe);
    let transfer = format!("recipe.toml 7 {} --yes", "ab".repeat(16));
    let runs = [
        ("flash", "app.bin --dry-run", 0),
        ("flash", "app.bin", 0),
        ("flash", "none.bin", 3),
        ("flash", "", 2),
        ("verify", "app.bin", 0),
        ("verify", "other.hex", 6),
        ("read", "out.hex --length 4", 0),
        ("inspect", "other.hex", 0),
        ("backup", "board.backup", 0),
        ("inspect", "board.backup", 0),
        ("restore", "board.backup", 0),
        ("list", "", 0),
        ("doctor", "", 0),
        ("doctor", "--udev-rule", 0),
        ("info", "", 0),
        ("uid", "", 0),
        ("gpnvm", "", 0),
        ("gpnvm set", "2", 0),
        ("gpnvm clear", "2", 0),
        ("boot", "flash", 0),
        ("tcm", "0", 0),
        ("lock", "", 0),
        ("lock", "9", 0),
        ("unlock", "--all", 0),
        ("signature read", "", 0),
        ("signature read", "out.bin", 0),
        ("signature write", "spin.bin", 0),
        ("signature erase", "", 0),
        ("reset", "", 0),
        ("reset", "--halt", 0),
        ("mem read", "0x400000", 0),
        ("mem read", "0x400000 --out out.bin", 0),
        ("mem write", "0x20401000 1", 0),
        ("run", "spin.bin", 0),
        ("halt", "", 0),
        ("resume", "", 0),
        ("step", "", 0),
        ("regs", "--fpu", 0),
        ("fault", "", 0),
        ("flash", "exits.elf --rtt", 0),
        ("runner", "exits.elf", 0),
        ("flash", "app.bin", 0),
        ("rtt", "--timeout 0.05", 0),
        ("swo", "--timeout 0.05", 0),
        ("selftest", "", 0),
        ("completions", "fish", 0),
        ("erase", "--offset 0 --length 8K", 0),
        ("factory init", "recipe.toml", 0),
        ("factory run", "recipe.toml", 0),
        ("factory report", "recipe.toml", 0),
        ("factory report", "recipe.toml --find 7", 0),
        ("factory transfer", &transfer, 0),
        ("factory scrap", "recipe.toml 7 --reason cracked --yes", 0),
        ("secure", "--yes", 0),
        ("info", "", 4),
    ];
    let mut outputs = Vec::new();
    for (command, arguments, code) in runs {
        let line = format!("{command} {arguments} --json --link swd --sim-state chip.sim");
        let json = desk.samtool(&line).exits(code).json();
        outputs.push((command.replace(' ', "-"), json));
    }
    let qspi = desk.samtool("qspi --json --sim-qspi sst26vf032b");
    outputs.push(("qspi".into(), qspi.exits(0).json()));
    #[cfg(unix)]
    for (command, arguments) in [("gdb", "--sim --listen 0"), ("sim serve", "")] {
        let json = stop_once_it_serves(&desk, &format!("{command} {arguments} --json"));
        outputs.push((command.replace(' ', "-"), json));
    }
    outputs
}

/// A server names its endpoint on stderr, and prints its report when it is stopped.
#[cfg(unix)]
fn stop_once_it_serves(desk: &Desk, arguments: &str) -> Value {
    use std::{
        io::{BufRead, BufReader},
        process::Stdio,
    };

    let mut command = desk.command(SAMTOOL, arguments);
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut server = command.spawn().unwrap();
    let mut lines = BufReader::new(server.stderr.take().unwrap()).lines();
    let is_endpoint = |line: &str| line.contains("127.0.0.1:") || line.starts_with("/dev/");
    assert!(lines.any(|line| is_endpoint(&line.unwrap())), "{arguments}");
    served::interrupt(&server);
    let output = server.wait_with_output().unwrap();
    Ran::from_output(arguments.into(), &output).exits(0).json()
}

/// The commands that have a report, by their names in the schema.
fn reporting_commands() -> Vec<String> {
    let commands = super::command_names(&Desk::new());
    let mut names = Vec::new();
    for command in &commands {
        let prefix = format!("{command} ");
        let is_group = commands.iter().any(|other| other.starts_with(&prefix));
        let is_text_only = command == "bossac";
        if !is_group && !is_text_only {
            names.push(command.replace(' ', "-"));
        }
    }
    names
}

/// As much of JSON Schema as samtool's uses, and stricter: a key that is not described is a fault.
struct Validator(Value);

type Keys = BTreeSet<String>;

impl Validator {
    fn check(&self, schema: &Value, value: &Value) -> Result<(), String> {
        if *schema == true {
            return Ok(());
        }
        let described = self.described_keys(schema, value)?;
        let mut keys = value
            .as_object()
            .into_iter()
            .flat_map(|object| object.keys());
        match keys.find(|key| !described.contains(*key)) {
            Some(key) => Err(format!("`{key}` is not described")),
            None => Ok(()),
        }
    }

    fn described_keys(&self, schema: &Value, value: &Value) -> Result<Keys, String> {
        let mut keys = Keys::new();
        for (keyword, rule) in schema.as_object().unwrap() {
            let rules = match rule {
                Value::Array(rules) => rules.as_slice(),
                _ => std::slice::from_ref(rule),
            };
            match keyword.as_str() {
                "$ref" => {
                    let target = self.0.pointer(&rule.as_str().unwrap()[1..]);
                    let target = target.ok_or(format!("there is no {rule}"))?;
                    keys.extend(self.described_keys(target, value)?);
                }
                "allOf" => {
                    for rule in rules {
                        keys.extend(self.described_keys(rule, value)?);
                    }
                }
                "anyOf" | "oneOf" => keys.extend(self.keys_of_any(rules, value)?),
                "properties" | "additionalProperties" => {
                    for (key, item) in value.as_object().into_iter().flatten() {
                        let own = schema["properties"].get(key);
                        if let Some(rule) = own.or(schema.get("additionalProperties")) {
                            let outcome = self.check(rule, item);
                            outcome.map_err(|fault| format!("{key}: {fault}"))?;
                            keys.insert(key.clone());
                        }
                    }
                }
                "items" => {
                    for item in value.as_array().into_iter().flatten() {
                        self.check(rule, item)?;
                    }
                }
                _ if holds(keyword, rules, value) => {}
                _ => return Err(format!("{keyword} {rule} does not hold")),
            }
        }
        Ok(keys)
    }

    fn keys_of_any(&self, alternatives: &[Value], value: &Value) -> Result<Keys, String> {
        let mut keys = Keys::new();
        let mut faults = Vec::new();
        for alternative in alternatives {
            match self.described_keys(alternative, value) {
                Ok(more) => keys.extend(more),
                Err(fault) => faults.push(fault),
            }
        }
        if faults.len() == alternatives.len() {
            return Err(faults.join(", and "));
        }
        Ok(keys)
    }

    fn check_command(&self, command: &str, output: &Value) -> Result<(), String> {
        self.check(&json!({ "$ref": format!("#/$defs/{command}") }), output)
    }
}

/// For a keyword that holds no further schema.
fn holds(keyword: &str, rules: &[Value], value: &Value) -> bool {
    let length = match value {
        Value::String(text) => Some(text.chars().count() as f64),
        Value::Array(items) => Some(items.len() as f64),
        _ => None,
    };
    let limit = || rules[0].as_f64().unwrap();
    match keyword {
        "type" => rules.iter().any(|name| has_type(value, name)),
        "const" | "enum" => rules.contains(value),
        "required" => value.as_object().is_none_or(|object| {
            let mut keys = rules.iter().filter_map(Value::as_str);
            keys.all(|key| object.contains_key(key))
        }),
        "minimum" => value.as_f64().is_none_or(|number| number >= limit()),
        "maximum" => value.as_f64().is_none_or(|number| number <= limit()),
        "minLength" | "minItems" => length.is_none_or(|length| length >= limit()),
        "maxLength" | "maxItems" => length.is_none_or(|length| length <= limit()),
        _ if ANNOTATIONS.contains(&keyword) => true,
        _ => panic!("this validator does not know `{keyword}`"),
    }
}

fn has_type(value: &Value, name: &Value) -> bool {
    match value {
        Value::Null => name == "null",
        Value::Bool(_) => name == "boolean",
        Value::Number(number) => name == "number" || name == "integer" && !number.is_f64(),
        Value::String(_) => name == "string",
        Value::Array(_) => name == "array",
        Value::Object(_) => name == "object",
    }
}

#[test]
fn real_outputs_fit_the_schema() {
    let validator = Validator(schema());
    let mut faults = Vec::new();
    let outputs = real_outputs();
    for (command, output) in &outputs {
        if let Err(fault) = validator.check_command(command, output) {
            faults.push(format!("{command}: {fault}"));
        }
    }
    #[cfg(unix)]
    for command in reporting_commands() {
        if !outputs.iter().any(|(name, _)| *name == command) {
            faults.push(format!("{command} has no line in real_outputs"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn a_missing_retyped_or_undescribed_key_does_not_fit() {
    let validator = Validator(schema());
    let good = Desk::new().samtool("uid --sim --json").exits(0).json();
    assert_eq!(validator.check_command("uid", &good), Ok(()));
    let mut missing = good.clone();
    missing.as_object_mut().unwrap().remove("unique_id");
    let mut retyped = good.clone();
    retyped["simulated"] = json!("yes");
    let mut undescribed = good.clone();
    undescribed["more"] = json!(1);
    for bad in [missing, retyped, undescribed] {
        assert!(validator.check_command("uid", &bad).is_err(), "{bad}");
    }
}

#[test]
fn every_command_has_a_report_and_every_key_a_description() {
    let desk = Desk::new();
    let schema = schema();
    let commands = reporting_commands();
    let mut missing: Vec<&str> = commands.iter().map(String::as_str).collect();
    missing.retain(|&command| schema["$defs"][command].is_null());
    let tables = desk.samtool("completions json-keys").exits(0).stdout;
    missing.extend(tables.lines().filter(|row| row.ends_with("|  |")));
    assert!(missing.is_empty(), "{missing:#?}");
}

#[test]
#[ignore = "needs python3-jsonschema"]
fn an_independent_validator_agrees() {
    const SCRIPT: &str = "
import json
from jsonschema import Draft202012Validator as Validator
schema, outputs = json.load(open('cases.json'))
Validator.check_schema(schema)
for command, output in outputs:
    Validator(schema).validate(output)
    Validator({**schema, 'anyOf': [{'$ref': '#/$defs/' + command}]}).validate(output)
assert not Validator(schema).is_valid({'ok': True})
";
    let desk = Desk::new();
    desk.write("cases.json", json!([schema(), real_outputs()]).to_string());
    desk.write("validate.py", SCRIPT);
    desk.run("/usr/bin/python3", "validate.py");
}
