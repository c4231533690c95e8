//! Probes that are not ideal: an ST-Link, a late reply, a reset line that was left low.

use std::time::Duration;

use samtool::ErrorKind;
use samtool_simulator::{CableFaults, Glitch, Nvm, SwdSettings, Wiring};

use super::{PART, counting, is_counting, lab_running, read_everything};
use crate::{
    lab::*,
    support::{
        firmware::{SPIN, program, storing},
        *,
    },
    sweeps::sweep,
};

const CCR: u32 = 0xE000_ED14;
const CCR_DC: u32 = 1 << 16;

fn st_link() -> SwdSettings {
    let mut settings = SwdSettings::default();
    settings.has_raw_dap_access = false;
    settings
}

fn on_st_link(nvm: Nvm) -> Lab {
    Lab::new(nvm, Wiring::Swd(st_link()))
}

#[test]
fn an_st_link_reads_a_mebibyte_in_blocks_with_the_data_cache_on_or_off() {
    const MIB: usize = 1 << 20;
    for ccr in [0, CCR_DC] {
        let lab = on_st_link(running(used("SAME70Q20"), &storing(CCR, ccr, [SPIN; 2])));
        // With the cache on, the firmware is left with a stale line.
        lab.bench.chip(|chip| chip.peek(FLASH + 1024));
        lab.bench
            .chip(|chip| chip.alter_nvm(|nvm| nvm.flash[1024] ^= 0xFF));
        let mut board = lab.connect().unwrap();
        let read = board.read(FLASH..FLASH + MIB as u32, &lab.options(|_| ()), &mut ());
        assert_same(&read.unwrap(), &lab.nvm().flash, ccr);
        let round_trips = lab.bench.traffic().round_trips;
        assert!(round_trips <= 2600, "{round_trips}");
        assert_eq!(lab.bench.chip(|chip| chip.violations()), []);
    }
}

#[test]
fn an_st_link_flashes_on_slow_wiring_and_under_reset() {
    let mut long_wires = st_link();
    long_wires.wiring_limit_hz = 500_000;
    let mut shut_out = on_st_link(running(used(PART), &storing(0x4008_8114, 0xC0, [SPIN; 2])));
    assert_eq!(
        shut_out.connect().err().unwrap().kind(),
        ErrorKind::NoDevice
    );
    shut_out.target.connect_under_reset = true;
    for lab in [
        on_st_link(used(PART)),
        Lab::new(used(PART), Wiring::Swd(long_wires)),
        shut_out,
    ] {
        let firmware = program(20_000, 1);
        let expected = overlaid(&lab.nvm().flash, 0, &firmware);
        lab.flash(&image(0, &firmware), |options| {
            options.verify = samtool::Verify::Readback
        })
        .unwrap();
        lab.assert_holds(&expected);
        assert!(!lab.bench.chip(|chip| chip.has_debug_power()));
    }
}

#[test]
fn an_st_link_gets_its_line_reset_by_attaching_again() {
    let lab = on_st_link(running(used(PART), &counting()));
    let mut board = lab.connect().unwrap();
    // After a loss of power the debug port answers nothing before a line reset.
    lab.set_defects(|defects| defects.power_loss_at_change = Some(0));
    assert!(board.unique_id().is_err());
    lab.restart();
    assert_eq!(board.unique_id().unwrap(), lab.nvm().unique_id);
}

#[test]
fn a_late_reply_at_any_step_gives_no_wrong_value() {
    let late = Glitch::Stall(Duration::from_millis(1500));
    for settings in [SwdSettings::default(), st_link()] {
        let new_lab = || Lab::new(running(used(PART), &counting()), Wiring::Swd(settings));
        let rehearsal = new_lab();
        read_everything(&rehearsal);
        let mut steps = rehearsal.bench.traffic().write_ends;
        steps.dedup();
        for position in sweep(steps.into_iter().step_by(3), 20) {
            let lab = new_lab();
            lab.bench.replug(CableFaults::default().at(position, late));
            read_everything(&lab);
            assert!(is_counting(&lab), "{position}");
            assert!(!lab.bench.chip(|chip| chip.has_debug_power()), "{position}");
        }
    }
}

#[test]
fn a_reset_line_that_was_left_low_is_released() {
    let lab = lab_running(&counting());
    lab.bench.open_probe().target_reset_assert().unwrap();
    read_everything(&lab);
    assert!(is_counting(&lab));
}

#[test]
fn a_pic32cz_is_refused_by_name_and_left_running() {
    let lab = lab_running(&counting());
    lab.set_defects(|defects| defects.foreign_cidr = Some(0xA1AF_0E00));
    let error = lab.flash(&image(0, &program(100, 1)), |_| ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WrongChip);
    assert!(error.to_string().contains("PIC32CZ CA70"), "{error}");
    assert!(is_counting(&lab) && lab.log().changes.is_empty());
    assert_eq!(lab.bench.chip(|chip| chip.resets()), 0);
}
