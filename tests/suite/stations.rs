//! Stations on real ptys: gangs, the loop, and being killed.

use std::{
    collections::HashMap,
    io::{BufRead, BufReader},
    process::Stdio,
    time::{Duration, Instant},
};

use samtool_simulator::{CableFaults, Chip, Glitch, Nvm, SwapTime};
use serde_json::Value;

use crate::{
    factory::{SERIAL, attempts, line, shell},
    lab::*,
    support::{
        firmware::{SPIN, program, storing},
        served::{Served, interrupt, wait_until},
        *,
    },
    sweeps::{is_long_run, side_by_side},
};

const STAY_IN_ROM: &str = "[finish]\nboot = 'rom'\n";

/// A board whose ID is not a simulator's, so that it counts as real.
fn unit(number: u32) -> Nvm {
    let mut nvm = blank("SAME70Q19");
    nvm.unique_id = u128::from(number).to_be_bytes();
    nvm
}

fn serial_in(nvm: &Nvm) -> u32 {
    u32::from_le_bytes(nvm.signature[..4].try_into().unwrap())
}

fn is_programmed(nvm: &Nvm) -> bool {
    nvm.flash == overlaid(&blank("SAME70Q19").flash, 0, &program(3000, 1))
}

fn swap_in(served: &Served, next: Nvm) {
    served.bench.chip(|chip| {
        chip.power_cycle();
        chip.alter_nvm(|nvm| *nvm = next);
        chip.power_cycle();
    });
}

fn ports(boards: &[Served]) -> String {
    boards
        .iter()
        .map(|board| format!(" --port {}", board.endpoint))
        .collect()
}

#[test]
#[ignore = "takes long: it serves 32 boards in real time"]
fn each_of_32_boards_gets_the_values_that_the_ledger_has_for_its_id() {
    let desk = line(SERIAL);
    desk.samtool("factory run recipe.toml --sim-chip SAME70Q19")
        .exits(0);
    let boards: Vec<_> = (1..=32)
        .map(|number| Served::new(unit(number), Link::Usb.wiring()))
        .collect();
    desk.samtool(&format!("factory run recipe.toml {}", ports(&boards)))
        .exits(0)
        .says("32 passed");
    let recorded = attempts(&desk, "");
    let mut serials = Vec::new();
    for (board, nvm) in boards.iter().map(|board| (board, board.nvm())) {
        let attempt = recorded
            .iter()
            .find(|attempt| attempt["unique_id"] == hex::encode(nvm.unique_id))
            .unwrap();
        assert_eq!(
            (&attempt["fields"]["serial"], &attempt["slot"]),
            (
                &serial_in(&nvm).to_string().into(),
                &board.endpoint.clone().into()
            )
        );
        assert!(is_programmed(&nvm) && nvm.gpnvm == BOOT_FLASH);
        board.assert_no_violation();
        serials.push(serial_in(&nvm));
    }
    serials.sort_unstable();
    assert_eq!(
        serials,
        (1000..1032).collect::<Vec<_>>(),
        "the simulated unit took no real number"
    );
}

#[test]
fn a_slot_that_hangs_holds_up_no_other() {
    let desk = line(SERIAL);
    let boards: Vec<_> = (1..=3)
        .map(|number| Served::new(unit(number), Link::Usb.wiring()))
        .collect();
    boards[0]
        .bench
        .replug(CableFaults::default().at(3000, Glitch::Stall(Duration::from_secs(3600))));
    let ran = desk
        .samtool(&format!(
            "factory run recipe.toml --events {}",
            ports(&boards)
        ))
        .exits(7);
    let events: Vec<Value> = ran
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let results: Vec<_> = events
        .iter()
        .filter(|event| event["event"] == "finished")
        .map(|event| event["result"].as_str().unwrap())
        .collect();
    assert_eq!(results, ["pass", "pass", "fail"]);
    assert!(
        ["started", "progress", "summary"]
            .iter()
            .all(|kind| events.iter().any(|event| event["event"] == *kind))
    );
}

#[test]
fn the_loop_programs_each_board_once_and_ctrl_c_lets_the_unit_in_hand_finish() {
    let (desk, served) = (
        line(&[SERIAL, STAY_IN_ROM].concat()),
        Served::new(unit(1), Link::Uart.wiring()),
    );
    let mut child = served
        .samtool_command(&desk, "factory run recipe.toml --loop")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    assert!(
        lines.any(|line| line.starts_with("######"))
            && lines.any(|line| line == "1 passed, 0 failed: yield 100.0 %")
    );
    let round_trips = served.bench.traffic().round_trips;
    wait_until("the loop has looked again", || {
        served.bench.traffic().round_trips > round_trips + 300
    });

    swap_in(&served, unit(2));
    wait_until("the next unit has its serial", || {
        serial_in(&served.bench.chip(|chip| chip.nvm())) == 1001
    });
    interrupt(&child);
    assert!(
        lines
            .last()
            .is_some_and(|line| line.starts_with("2 passed"))
    );
    assert_eq!(
        (child.wait().unwrap().code(), is_programmed(&served.nvm())),
        (Some(0), true)
    );
    assert_eq!(
        attempts(&desk, "")
            .iter()
            .map(|attempt| &attempt["result"])
            .collect::<Vec<_>>(),
        ["pass", "pass"]
    );
}

#[test]
fn an_empty_slot_takes_no_place_of_the_count() {
    let (desk, served) = (line(SERIAL), Served::new(unit(1), Link::Usb.wiring()));
    let arguments = format!(
        "factory run recipe.toml -q --loop --count 1 --port /no/such/port --port {}",
        served.endpoint
    );
    let mut child = desk
        .command(SAMTOOL, &arguments)
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    wait_until("the loop ends", || child.try_wait().unwrap().is_some());
    assert!(child.wait().unwrap().success() && is_programmed(&served.nvm()));
}

#[test]
fn a_board_that_takes_the_units_place_is_left_untouched_and_nothing_passes() {
    let desk = line(&format!("{SERIAL}[finish]\nlock = 'image'\nsecure = true"));
    // After the signature, after the first page, and after the last of the six.
    std::thread::scope(|scope| {
        for changes in [1, 2, 7] {
            let desk = &desk;
            scope.spawn(move || {
                let served = Served::new(unit(changes), Link::Uart.wiring());
                let next = Chip::new(unit(100), &[]);
                let swap = served
                    .bench
                    .swap_board(next, SwapTime::AfterChange(changes as _));
                let ran = served
                    .samtool(desk, "factory run recipe.toml --yes")
                    .exits(9);
                assert!(!ran.stderr.contains("Nothing was changed"), "{ran:#?}");
                assert!(
                    swap.second(|chip| chip.nvm()) == unit(100),
                    "after {changes} changes"
                );
            });
        }
    });
    assert!(
        attempts(&desk, "")
            .iter()
            .all(|attempt| attempt["result"] == "fail")
    );
}

/// A fixture's command that leaves its work to the test: it makes `NAME`, and waits for `NAME-done`.
fn by_hand(name: &str) -> String {
    shell(&format!(
        "touch {name}; until [ -e {name}-done ]; do sleep 0.02; done"
    ))
}

fn run_with_a_hand(desk: &Desk, served: &Served, name: &str, work: impl FnOnce()) -> Ran {
    std::thread::scope(|scope| {
        let station = scope.spawn(|| served.samtool(desk, "factory run recipe.toml"));
        wait_until(name, || desk.path(name).exists() || station.is_finished());
        work();
        desk.write(&format!("{name}-done"), "");
        station.join().unwrap()
    })
}

#[test]
fn the_fixture_resets_a_monitor_that_hangs_and_the_unit_has_to_be_the_same() {
    side_by_side(&[false, true], |&is_swapped| {
        let desk = line(&format!("{SERIAL}[fixture]\nreset = {}", by_hand("reset")));
        let served = Served::new(unit(1), Link::Usb.wiring());
        // Behind a pty, this is silence.
        let hang = Glitch::Unplug;
        served.bench.replug(CableFaults::default().at(6000, hang));
        let ran = run_with_a_hand(&desk, &served, "reset", || {
            served.bench.replug(CableFaults::default());
            swap_in(&served, if is_swapped { unit(2) } else { served.nvm() });
        });
        if is_swapped {
            ran.exits(9).says("the board was changed");
            assert!(served.nvm() == unit(2));
        } else {
            ran.exits(0).says("the fixture has reset the board");
            assert!(is_programmed(&served.nvm()) && serial_in(&served.nvm()) == 1000);
        }
    });
}

#[test]
fn the_fixture_prepares_a_board_that_would_not_answer() {
    let desk = line(&format!(
        "{SERIAL}[fixture]\nprepare = {}",
        by_hand("erase")
    ));
    let served = Served::new(running(unit(1), &program(64, 2)), Link::Uart.wiring());
    run_with_a_hand(&desk, &served, "erase", || swap_in(&served, unit(1))).exits(0);
    assert!(is_programmed(&served.nvm()));
}

/// The test command runs while the new firmware does.
fn tests_the_running_firmware(link: Link) -> Served {
    const MARK: (u32, u32) = (0x2040_0100, 0x600D_F00D);
    let desk = line(&format!(
        "{SERIAL}[finish]\nlock = 'image'\n[test]\ncommand = {}",
        by_hand("test")
    ));
    desk.write("app.bin", storing(MARK.0, MARK.1, [SPIN, SPIN]));
    let served = Served::new(unit(1), link.wiring());
    let ran = run_with_a_hand(&desk, &served, "test", || {
        wait_until("the firmware has run", || {
            served.bench.chip(|chip| chip.peek(MARK.0)) == Some(MARK.1)
        });
        assert_eq!(served.nvm().locks, u128::from(link != Link::Swd));
    });
    ran.exits(0);
    served
}

#[test]
fn the_firmware_runs_during_its_test_on_uart() {
    tests_the_running_firmware(Link::Uart).assert_no_violation();
}

#[test]
#[ignore = "needs a C compiler"]
fn the_firmware_runs_during_its_test_on_swd_and_is_locked_after_it() {
    assert_eq!(tests_the_running_firmware(Link::Swd).nvm().locks, 1);
}

#[test]
#[ignore = "needs a C compiler"]
fn the_test_can_use_the_slots_probe() {
    let desk = line(&format!(
        "[finish]\nsecure = true\n[test]\ncommand = ['{SAMTOOL}', 'mem', 'read', '0x20400100', '4']"
    ));
    desk.write(
        "app.bin",
        storing(0x2040_0100, u32::from_le_bytes(*b"good"), [SPIN, SPIN]),
    );
    let served = Served::new(unit(1), Link::Swd.wiring());
    served
        .samtool(&desk, "factory run recipe.toml --yes")
        .exits(0);
    let output = attempts(&desk, "")[0]["test_output"].to_string();
    assert!(output.contains("good"), "{output}");
    assert_eq!(served.nvm().gpnvm, BOOT_FLASH | 1);
}

#[test]
#[ignore = "needs a C compiler"]
fn a_board_that_is_swapped_in_during_the_test_is_not_finished() {
    let desk = line(&format!(
        "{SERIAL}[finish]\nlock = 'all'\n[test]\ncommand = {}",
        by_hand("test")
    ));
    let served = Served::new(unit(1), Link::Swd.wiring());
    let mut twin = unit(2);
    let ran = run_with_a_hand(&desk, &served, "test", || {
        let unique_id = twin.unique_id;
        twin = served.nvm();
        twin.unique_id = unique_id;
        served
            .bench
            .swap_board(Chip::new(twin.clone(), &[]), SwapTime::Now);
    });
    ran.exits(9);
    assert!(served.nvm() == twin);
}

/// Two stations are killed at random moments.
fn survives_being_killed(ledger: &str, kills_of_each: usize) {
    let desk = line(&[SERIAL, STAY_IN_ROM].concat());
    let station = |number: u32| {
        let (mut random, mut boards) = (fastrand::Rng::with_seed(number.into()), Vec::new());
        let served = Served::new(unit(number << 16), Link::Usb.wiring());
        let start = || {
            served
                .samtool_command(
                    &desk,
                    &format!("factory run recipe.toml -q --ledger {ledger}"),
                )
                .stderr(Stdio::null())
                .spawn()
                .unwrap()
        };
        let (began, mut kills) = (Instant::now(), 0);
        assert!(start().wait().unwrap().success());
        let mut run_time = began.elapsed();
        while kills < kills_of_each {
            // Most boards are new. The rest get another try.
            if random.u8(..4) > 0 {
                boards.push(served.nvm());
                swap_in(&served, unit(number << 16 | boards.len() as u32));
            }
            let (mut child, began, lifetime) = (
                start(),
                Instant::now(),
                run_time.mul_f64(1.3 * random.f64()),
            );
            wait_until("it is time", || {
                began.elapsed() > lifetime || child.try_wait().unwrap().is_some()
            });
            let was_killed = child
                .kill()
                .and_then(|()| child.wait())
                .unwrap()
                .code()
                .is_none();
            kills += usize::from(was_killed);
            // Keeps the kills spread over a whole run, however busy the machine is.
            run_time = if was_killed {
                run_time.mul_f64(1.02)
            } else {
                run_time.mul_f64(0.93).min(3 * began.elapsed())
            };
        }
        boards.push(served.nvm());
        boards
    };
    let boards = std::thread::scope(|scope| {
        [1, 2]
            .map(|number| scope.spawn(move || station(number)))
            .map(|thread| thread.join().unwrap())
    })
    .concat();

    let recorded = attempts(&desk, &format!("--ledger {ledger}"));
    let board_of = |attempt: &Value| {
        boards
            .iter()
            .find(|nvm| attempt["unique_id"] == hex::encode(nvm.unique_id))
            .unwrap()
    };
    let mut owners = HashMap::new();
    let on_chips = boards
        .iter()
        .filter(|nvm| serial_in(nvm) != u32::MAX)
        .map(|nvm| (serial_in(nvm).to_string(), nvm));
    let in_ledger = recorded.iter().filter_map(|attempt| {
        Some((
            attempt["fields"]["serial"].as_str()?.to_owned(),
            board_of(attempt),
        ))
    });
    for (serial, nvm) in on_chips.chain(in_ledger) {
        assert_eq!(
            *owners.entry(serial.clone()).or_insert(nvm.unique_id),
            nvm.unique_id,
            "{serial} went to two units"
        );
    }
    for attempt in recorded
        .iter()
        .filter(|attempt| attempt["result"] == "pass")
    {
        assert!(
            is_programmed(board_of(attempt))
                && attempt["fields"]["serial"].as_str()
                    == Some(&serial_in(board_of(attempt)).to_string()),
            "{attempt}"
        );
    }
    let count = |result: &str| {
        recorded
            .iter()
            .filter(|attempt| attempt["result"] == result)
            .count()
    };
    let too_few = kills_of_each / 10;
    assert!(
        count("pass") > too_few && count("unfinished") > too_few,
        "{} passed, {} unfinished",
        count("pass"),
        count("unfinished")
    );
}

#[test]
fn sqlite_survives_being_killed() {
    let kills_of_each = if is_long_run() { 100 } else { 15 };
    survives_being_killed("line.sqlite", kills_of_each);
}

#[cfg(feature = "postgres")]
#[test]
#[ignore = "needs an empty PostgreSQL database in TEST_POSTGRES_URL"]
fn postgres_survives_being_killed() {
    let ledger = std::env::var("TEST_POSTGRES_URL").expect("TEST_POSTGRES_URL is set");
    survives_being_killed(&ledger, 100);
}
