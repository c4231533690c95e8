//! The host dies, the cable is pulled, or the board loses its power.

use samtool_simulator::{CableFaults, Glitch};

use super::{on_each_link, update::*};
use crate::{support::Link, sweeps::sweep};

/// The board is not reset in between.
fn cut(link: Link, engine: Engine) {
    let update = Update::new(engine);
    let mut steps = steps_of(&update.rehearse(link).0);
    if engine == Engine::NoStub {
        // Most steps are one latch word each, and a few of those stand for all.
        steps = steps.into_iter().step_by(7).collect();
    }
    for position in sweep(steps, 20) {
        let lab = update.lab(link);
        lab.bench
            .replug(CableFaults::default().at(position, Glitch::Unplug));
        assert_ne!(
            update.suffer(&lab, position),
            Recovery::BoardReset,
            "{position}"
        );
        assert_eq!(lab.bench.chip(|chip| chip.violations()), [], "{position}");
    }
}

fn a_cut_at_every_step(link: Link) {
    cut(link, Engine::Loader);
}

fn a_cut_without_the_loader(link: Link) {
    cut(link, Engine::NoStub);
}

fn a_power_loss_at_every_change(link: Link) {
    for engine in [Engine::Loader, Engine::NoStub] {
        let update = Update::new(engine);
        for change in 1..=update.rehearse(link).1 {
            let lab = update.lab(link);
            lab.set_defects(|defects| defects.power_loss_at_change = Some(change));
            assert_eq!(update.suffer(&lab, (engine, change)), Recovery::SecondRun);
        }
    }
}

on_each_link!(
    a_cut_at_every_step,
    a_cut_without_the_loader,
    a_power_loss_at_every_change
);
