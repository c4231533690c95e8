//! The built binary on a real pty, and through probe-rs's own CMSIS-DAP driver.

use std::{
    io::{BufRead, BufReader, Write},
    process::{Child, Stdio},
};

use samtool_simulator::{Switch, Traffic};

use crate::{
    lab::*,
    support::{
        firmware::program,
        served::{Served, interrupt, wait_until},
        *,
    },
    sweeps::{is_long_run, side_by_side, sweep},
};

const PART: &str = "SAME70Q19";

fn flashes_under_each_switch(link: Link) {
    let firmware = program(17_000, 1);
    let mut cases = sweep(Switch::ALL.chunks(1), 2);
    cases.extend([&[], Switch::ALL]);
    side_by_side(&cases, |&switches| {
        let desk = Desk::new();
        desk.write("app.bin", &firmware);
        let served = Served::with_switches(used(PART), link.wiring(), switches);
        let json = served
            .samtool(&desk, "flash app.bin --json")
            .exits(0)
            .json();
        assert_eq!(
            (&json["link"], &json["loader"]),
            (&link.name().into(), &true.into()),
            "{switches:?}"
        );
        assert_same(
            &served.nvm().flash,
            &overlaid(&used(PART).flash, 0, &firmware),
            switches,
        );
        assert_eq!(
            served.bench.chip(|chip| (chip.violations(), chip.pc())),
            (vec![], FLASH + 8),
            "{switches:?}"
        );
    });
}

#[test]
fn usb_under_each_switch() {
    flashes_under_each_switch(Link::Usb);
}

#[test]
fn uart_under_each_switch() {
    flashes_under_each_switch(Link::Uart);
}

#[test]
fn swd_under_each_switch() {
    flashes_under_each_switch(Link::Swd);
}

/// The switches that only these paths can feel.
#[test]
fn no_stub_and_a_chip_erase_under_all_switches() {
    for (link, switches) in LINKS
        .into_iter()
        .flat_map(|link| [(link, &[][..]), (link, Switch::ALL)])
    {
        let mut nvm = used(PART);
        nvm.gpnvm = 0xC4;
        let lab = Lab::with_switches(nvm, link.wiring(), switches);
        lab.flash(&image(0, &program(2000, 1)), |options| {
            options.no_stub = true;
            options.erase_all = true;
        })
        .unwrap();
        lab.assert_holds(&overlaid(&blank(PART).flash, 0, &program(2000, 1)));
        assert_eq!((lab.log().erases.len(), lab.nvm().gpnvm & !0x40), (1, 0x86));
    }
}

fn spawn(served: &Served, desk: &Desk, arguments: &str) -> Child {
    served
        .samtool_command(desk, arguments)
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn traffic(served: &Served) -> u64 {
    let Traffic {
        bytes_to_chip,
        transfers,
        ..
    } = served.bench.traffic();
    bytes_to_chip + 4 * transfers
}

#[test]
fn after_kill_9_the_next_run_needs_no_reset() {
    let firmware = program(90_000, 1);
    // In the loader's upload, and twice in the data.
    let cases = LINKS
        .into_iter()
        .flat_map(|link| [1500, 20_000, 50_000].map(|bytes| (link, bytes)));
    side_by_side(&sweep(cases, 5), |&(link, progress)| {
        let desk = Desk::new();
        desk.write("app.bin", &firmware);
        let served = Served::new(used(PART), link.wiring());
        let mut child = spawn(&served, &desk, "flash app.bin");
        wait_until("the job is under way", || traffic(&served) > progress);
        child.kill().unwrap();
        child.wait().unwrap();
        served.samtool(&desk, "flash app.bin --no-reset").exits(0);
        assert_same(
            &served.nvm().flash,
            &overlaid(&used(PART).flash, 0, &firmware),
            (link, progress),
        );
        assert!(link == Link::Swd || served.bench.chip(|chip| chip.resets()) == 0);
        served.assert_no_violation();
    });
}

#[test]
fn ctrl_c_says_what_state_the_board_is_in_and_two_samtools_cannot_share_a_port() {
    let desk = Desk::new();
    let served = Served::new(used(PART), adapter(115_200, 0));
    let firmware = program(if is_long_run() { 120_000 } else { 60_000 }, 1);
    desk.write("app.bin", &firmware);
    let child = spawn(&served, &desk, "flash app.bin");
    wait_until("a page is written", || {
        served.bench.chip(|chip| chip.flash_log().pages_written > 0)
    });
    served.samtool(&desk, "info").exits(4).says("busy");
    interrupt(&child);
    Ran::from_output("flash".into(), &child.wait_with_output().unwrap())
        .exits(130)
        .says("partly written");
    served.samtool(&desk, "flash app.bin").exits(0);
    assert_same(
        &served.nvm().flash,
        &overlaid(&used(PART).flash, 0, &firmware),
        "finished",
    );
}

#[test]
fn wait_outlasts_a_port_that_is_not_there_yet() {
    let desk = Desk::new();
    let served = Served::new(blank(PART), Link::Usb.wiring());
    desk.samtool("uid --port ./later --wait 0.2").exits(4);
    let mut child = desk
        .command(SAMTOOL, "uid --port ./later --wait 60")
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    std::thread::sleep(std::time::Duration::from_millis(300));
    std::os::unix::fs::symlink(&served.endpoint, desk.path("later")).unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn touch_asks_the_firmware_for_the_monitor() {
    let desk = Desk::new();
    let served = Served::new(running(blank(PART), &program(100, 1)), Link::Usb.wiring());
    let port = std::fs::File::open(&served.endpoint).unwrap();
    let mut child = spawn(&served, &desk, "uid --touch");
    // The test plays the firmware's part.
    wait_until("the port is at 1200 baud", || {
        rustix::termios::tcgetattr(&port).unwrap().output_speed() == 1200
    });
    served.bench.chip(|chip| {
        chip.alter_nvm(|nvm| nvm.gpnvm = BOOT_ROM);
        chip.power_cycle();
    });
    assert_eq!(child.wait().unwrap().code(), Some(0));
    desk.samtool("uid --touch").exits(2).says("--port");
}

#[test]
fn sim_serve_announces_its_endpoint_and_keeps_its_state() {
    let desk = Desk::new();
    desk.write("app.bin", program(600, 1));
    let mut server = desk
        .command(
            SAMTOOL,
            "sim serve --link uart --sim-state chip.sim --max-baud 1000000",
        )
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let port = BufReader::new(server.stdout.take().unwrap())
        .lines()
        .next()
        .unwrap()
        .unwrap();
    let flashed = desk.samtool(&format!("flash app.bin --json --port {port}"));
    interrupt(&server);
    assert_eq!(server.wait().unwrap().code(), Some(0));
    assert!(flashed.exits(0).json()["baud"].as_u64() <= Some(1_000_000));
    assert_eq!(
        (
            desk.state("chip.sim").gpnvm,
            &desk.state("chip.sim").flash[..600]
        ),
        (BOOT_FLASH, &program(600, 1)[..])
    );
}

#[test]
fn on_a_terminal_the_typed_word_is_consent() {
    use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
    for (typed, code) in [("yes\n", 2), ("secure\n", 0)] {
        let desk = Desk::new();
        running(blank(PART), &program(100, 1))
            .save(&desk.path("chip.sim"))
            .unwrap();
        let master = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
        grantpt(&master).unwrap();
        unlockpt(&master).unwrap();
        let name = ptsname(&master, Vec::new()).unwrap().into_string().unwrap();
        let terminal = || {
            std::fs::File::options()
                .read(true)
                .write(true)
                .open(&name)
                .unwrap()
        };
        let mut keyboard = std::fs::File::from(master);
        let mut child = desk
            .command(SAMTOOL, "secure -q --sim-state chip.sim")
            .stdin(terminal())
            .stderr(terminal())
            .spawn()
            .unwrap();
        keyboard.write_all(typed.as_bytes()).unwrap();
        assert_eq!(
            (
                child.wait().unwrap().code(),
                desk.state("chip.sim").gpnvm & 1
            ),
            (Some(code), u32::from(code == 0))
        );
    }
}
