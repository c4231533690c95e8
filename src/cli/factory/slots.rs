//! From --port, --probe, --all or --sim to a station's slots.

use std::sync::Arc;

use crate::{
    Board, ErrorKind, LinkKind, Result, Target,
    cli::{Context, terminal::Terminal},
    factory::station::Slot,
    link::{
        discovery::{Choice, Inventory},
        full_port_name,
    },
};

pub(super) type Slots = Box<dyn Fn() -> Vec<Slot>>;

fn slot(name: String, target: Target) -> Slot {
    Slot {
        name,
        is_simulated: false,
        open: Arc::new(move || Board::connect(&target, &mut Terminal::new(true, false))),
    }
}

/// Named by USB port path, since serial numbers can collide.
fn slots_for(choices: Vec<Choice>, inventory: &Inventory, base: &Target) -> Vec<Slot> {
    let mut slots: Vec<Slot> = Vec::new();
    for choice in choices {
        let (device, usb_path, target) = match choice {
            Choice::Port(port) => {
                let usb_path =
                    inventory.port(&full_port_name(&port)).and_then(|port| port.usb_path.as_deref());
                (port.clone(), usb_path, Target { port: Some(port), ..base.clone() })
            }
            Choice::Probe(selector) => {
                let listed =
                    inventory.probes.iter().find(|probe| probe.selector().eq_ignore_ascii_case(&selector));
                (
                    selector.clone(),
                    listed.and_then(|probe| inventory.usb_path_of(probe)),
                    Target { probe: Some(selector), ..base.clone() },
                )
            }
        };
        // An adapter with several ports has one path for all of them.
        let path = usb_path.filter(|path| {
            inventory.ports.iter().filter(|port| port.usb_path.as_deref() == Some(path)).count() <= 1
        });
        slots.push(slot(path.map_or(device, str::to_owned), target));
    }
    slots
}

/// Every ROM monitor or, with `takes_probes` and no monitor, every probe.
fn everything(base: &Target, takes_probes: bool) -> Vec<Slot> {
    let inventory = if takes_probes { Inventory::scan() } else { Inventory::scan_ports() };
    let monitors = inventory.monitors().into_iter().filter(|_| base.link != Some(LinkKind::Swd));
    let mut choices: Vec<Choice> = monitors.filter_map(|monitor| monitor.port).map(Choice::Port).collect();
    if choices.is_empty() {
        choices.extend(inventory.probes.iter().map(|probe| Choice::Probe(probe.selector())));
    }
    slots_for(choices, &inventory, base)
}

pub(super) fn choose(context: &Context, all: bool, loops: bool) -> Result<Slots> {
    let options = &context.options;
    let base = options.any_target()?;
    let named: Vec<Choice> = options
        .port
        .iter()
        .cloned()
        .map(Choice::Port)
        .chain(options.probe.iter().cloned().map(Choice::Probe))
        .collect();
    if all && !named.is_empty() {
        return Err(ErrorKind::Usage
            .error("--all and named devices cannot be used together", "Leave out one or the other."));
    }
    if named.is_empty() && (all || loops) {
        // In a loop "no monitor just now" is the usual state, and must not send it to the probes.
        let takes_probes = base.link == Some(LinkKind::Swd) || base.link.is_none() && !loops;
        let deadline = std::time::Instant::now() + base.wait.min(std::time::Duration::from_secs(86_400));
        while !loops && everything(&base, takes_probes).is_empty() && std::time::Instant::now() < deadline {
            std::thread::sleep(std::time::Duration::from_millis(100));
        }
        return Ok(Box::new(move || everything(&base, takes_probes)));
    }
    let inventory = if options.probe.is_empty() && !named.is_empty() {
        Inventory::scan_ports()
    } else {
        Inventory::scan()
    };
    let slots = match inventory.choose(base.link != Some(LinkKind::Swd), base.link != Some(LinkKind::Usb)) {
        _ if !named.is_empty() => slots_for(named, &inventory, &base),
        Ok(only) if base.link != Some(LinkKind::Uart) => slots_for(vec![only], &inventory, &base),
        Err(error) if base.wait.is_zero() => return Err(error),
        _ => vec![slot("default".into(), base)],
    };
    if let Some(twice) =
        slots.iter().find(|slot| slots.iter().filter(|other| other.name == slot.name).count() > 1)
    {
        return Err(
            ErrorKind::Usage.error(format!("{} is named twice", twice.name), "Name each device once.")
        );
    }
    Ok(Box::new(move || slots.clone()))
}

#[cfg(feature = "simulator")]
pub(super) fn simulated(context: &Context, boards: u32) -> Result<Slots> {
    if boards > 1 && context.options.simulation.has_state_file() {
        return Err(ErrorKind::Usage
            .error("one state file cannot hold several boards", "Leave out --sim-state or --sim-boards."));
    }
    let (supply, target) = (context.benches.supply(&context.options)?, context.options.any_target()?);
    let open = Arc::new(move || Board::simulated(&supply.power_up(true)?, &target));
    let slots: Vec<Slot> = (1..=boards)
        .map(|number| Slot { name: format!("sim-{number}"), is_simulated: true, open: open.clone() })
        .collect();
    Ok(Box::new(move || slots.clone()))
}
