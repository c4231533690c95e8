//! The self-test, held against the simulator's switches.

use samtool_simulator::Switch;
use serde_json::Value;

use crate::{
    lab::*,
    settings::Kept,
    support::{firmware::program, *},
    sweeps::sweep,
};

fn named<'a>(report: &'a Value, finding: &str) -> Vec<&'a str> {
    let checks = report["checks"].as_array().unwrap().iter();
    checks
        .filter(|check| check["finding"] == finding)
        .map(|check| check["name"].as_str().unwrap())
        .collect()
}

fn detail<'a>(report: &'a Value, name: &str) -> &'a str {
    let mut checks = report["checks"].as_array().unwrap().iter();
    let check = checks.find(|check| check["name"] == name).unwrap();
    check["detail"].as_str().unwrap()
}

fn reports_each_switch_alone(link: Link, expected_tried: usize) {
    let desk = Desk::new();
    let run = |flags: &str| {
        desk.samtool(&format!(
            "selftest --json --sim-chip SAME70Q19 --link {} {flags}",
            link.name()
        ))
        .exits(0)
        .json()
    };
    let plain = run("");
    assert_eq!(
        (named(&plain, "differs"), named(&plain, "failed")),
        (vec![], vec![])
    );
    let tried = named(&plain, "as_assumed");
    let skipped = named(&plain, "not_tried");
    let (visible, hidden): (Vec<_>, Vec<_>) = Switch::ALL
        .iter()
        .map(|switch| switch.name())
        .partition(|name| tried.contains(name));
    assert!(
        hidden.iter().all(|name| skipped.contains(name)),
        "{hidden:?}"
    );
    assert_eq!(visible.len(), expected_tried);
    for name in sweep(visible, 7) {
        assert_eq!(
            named(&run(&format!("--sim-switch {name}")), "differs"),
            [name]
        );
    }
    assert_eq!(
        named(
            &run(&format!("--sim-switch {}", hidden.join(","))),
            "differs"
        ),
        [] as [&str; 0]
    );
}

#[test]
fn reports_each_switch_on_usb() {
    reports_each_switch_alone(Link::Usb, 17);
}

#[test]
fn reports_each_switch_on_uart() {
    reports_each_switch_alone(Link::Uart, 21);
}

#[test]
fn reports_each_switch_on_swd() {
    reports_each_switch_alone(Link::Swd, 4);
}

#[test]
fn leaves_the_chip_as_it_was_and_writes_a_report() {
    let nvm = running(used("SAME70Q19"), &program(100, 1));
    for link in sweep(LINKS, 2) {
        let chip = Kept::new(&nvm, link);
        let run = |flags: &str| {
            chip.desk.samtool(&format!(
                "selftest --json --sim-state chip.sim --link {} {flags}",
                link.name()
            ))
        };
        run("--destructive").exits(2).says("--yes");
        for (flags, finding) in [
            ("", "not_tried"),
            ("--destructive --yes", "as_assumed"),
            ("--destructive --yes --sim-switch slow-flash", "differs"),
        ] {
            let json = run(flags).exits(0).json();
            assert!(named(&json, finding).contains(&"slow-flash"), "{json}");
            assert_eq!(
                serde_json::from_slice::<Value>(&chip.desk.read("samtool-selftest.json")).unwrap()
                    ["checks"],
                json["checks"]
            );
            assert!(
                chip.nvm() == nvm && chip.desk.saved_files().is_empty(),
                "{link:?} {flags}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn reports_the_rates_that_the_adapter_cannot_do() {
    let desk = Desk::new();
    let served = served::Served::new(blank("SAME70Q19"), adapter(115_200, 0));
    let report = served
        .samtool(&desk, "selftest --json --baud 500000")
        .exits(0)
        .json();
    assert!(
        ["baud-500000", "baud-230400"]
            .iter()
            .all(|name| named(&report, "differs").contains(name)),
        "{report}"
    );
    assert!(named(&report, "as_assumed").contains(&"baud-115200"));
    assert!(detail(&report, "baud-460800").starts_with("the adapter or the wiring"));
}

#[test]
fn tells_a_slow_core_and_measures_it() {
    let desk = Desk::new();
    let run = |flags: &str| {
        let command = format!("selftest --json --sim-chip SAME70Q19 --link uart {flags}");
        desk.samtool(&command).exits(0).json()
    };
    let cautious = run("--sim-switch rom-halves-mck,rom-divides-plla,crystal-16-mhz");
    assert!(detail(&cautious, "stream-without-speed-ups").contains("the core is too slow"));
    assert!(detail(&cautious, "ideal-core").contains("adds 4.0 cycles of MCK and a load 5.0"));
    assert!(detail(&cautious, "crystal-16-mhz").contains("16.0 MHz"));
    for name in ["fast-clock", "baud-2000000", "baud-460800"] {
        assert!(named(&cautious, "as_assumed").contains(&name), "{name}");
    }

    let ideal = run("--sim-switch ideal-core");
    assert!(detail(&ideal, "stream-without-speed-ups").ends_with("reaches 3000000 baud"));
    assert!(detail(&ideal, "ideal-core").contains("adds 0.0 cycles of MCK and a load 0.0"));
}

#[cfg(unix)]
#[test]
fn a_board_that_stops_answering_still_gets_its_report() {
    use samtool_simulator::{CableFaults, Glitch};
    let desk = Desk::new();
    let served = served::Served::new(blank("SAME70Q19"), Link::Usb.wiring());
    served.bench.replug(
        CableFaults::default().at(1200, Glitch::Stall(std::time::Duration::from_secs(3600))),
    );
    served
        .samtool(&desk, "selftest")
        .exits(7)
        .says("attach the report");
    let report: Value = serde_json::from_slice(&desk.read("samtool-selftest.json")).unwrap();
    assert!(
        named(&report, "as_assumed").contains(&"starts-in-normal-mode"),
        "{report}"
    );
    assert!(
        named(&report, "failed").contains(&"remaining-checks"),
        "{report}"
    );
}

#[test]
fn the_docs_list_every_switch() {
    let page = include_str!("../../docs/assumptions.md");
    for switch in Switch::ALL {
        assert!(page.contains(&format!("`{}`", switch.name())), "{switch:?}");
    }
}
