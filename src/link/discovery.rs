//! What is plugged in, and why something cannot be reached. Only [`Inventory::scan`] looks at the
//! machine; the rest works on the lists that it makes.

use probe_rs::probe::list::{Accessibility, Lister};
use rusb::UsbContext;
use serde::{Deserialize, Serialize};

use super::SerialWire;
use crate::{Error, ErrorKind};

const ROM_MONITOR: UsbId = UsbId { vid: 0x03EB, pid: 0x6124 };

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct UsbId {
    vid: u16,
    pid: u16,
}

impl std::fmt::Display for UsbId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:04x}:{:04x}", self.vid, self.pid)
    }
}

/// Why a device cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Obstacle {
    Absent,
    NoPermission,
    Busy,
    NoDriver,
    Other(String),
}

impl Obstacle {
    pub(crate) fn code(&self) -> &'static str {
        match self {
            Obstacle::Absent => "absent",
            Obstacle::NoPermission => "no_permission",
            Obstacle::Busy => "busy",
            Obstacle::NoDriver => "no_driver",
            Obstacle::Other(_) => "failed",
        }
    }

    pub(crate) fn error(&self, name: &str) -> Error {
        let (message, help) = match self {
            Obstacle::Absent => (
                format!("{name} is not there"),
                "Check the name and the cable. `samtool list` shows what is plugged in, and --wait waits for it.",
            ),
            Obstacle::NoPermission => (
                format!("no permission to open {name}"),
                "On Linux, install the udev rule (`samtool doctor --udev-rule`) or join the dialout group, then plug it in again.",
            ),
            Obstacle::Busy => (
                format!("{name} is busy: another program has it open"),
                "Close the terminal program, debugger or other samtool. On Linux it may be ModemManager, which the udev \
                 rule (`samtool doctor --udev-rule`) keeps away.",
            ),
            Obstacle::NoDriver => (
                format!("{name} has no serial port: no driver has taken it"),
                "On Linux run `modprobe cdc_acm`. On Windows choose the USB Serial Device driver in Device Manager.",
            ),
            Obstacle::Other(cause) => {
                (format!("cannot open {name}: {cause}"), "Check that it is the right device.")
            }
        };
        ErrorKind::NoDevice.error(message, help)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct UsbDevice {
    pub(crate) id: UsbId,
    /// Bus and ports, such as `1-4.2`. Unlike a serial number, it is unique.
    pub(crate) path: String,
    pub(crate) serial: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct SerialPort {
    pub(crate) name: String,
    pub(crate) id: Option<UsbId>,
    pub(crate) product: Option<String>,
    pub(crate) usb_path: Option<String>,
    pub(crate) obstacle: Option<Obstacle>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct ProbeInfo {
    pub(crate) name: String,
    pub(crate) id: UsbId,
    pub(crate) serial: Option<String>,
    pub(crate) obstacle: Option<Obstacle>,
}

impl ProbeInfo {
    /// As `--probe` takes it.
    pub(crate) fn selector(&self) -> String {
        self.serial.as_ref().map_or(self.id.to_string(), |serial| format!("{}:{serial}", self.id))
    }
}

/// A chip in its ROM monitor on USB.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct RomMonitor {
    pub(crate) port: Option<String>,
    pub(crate) usb_path: Option<String>,
    pub(crate) obstacle: Option<Obstacle>,
}

impl RomMonitor {
    pub(crate) fn name(&self) -> String {
        let by_path = || format!("the ROM monitor at USB {}", self.usb_path.as_deref().unwrap_or("?"));
        self.port.clone().unwrap_or_else(by_path)
    }
}

/// The device to use when the user names none.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Port(String),
    Probe(String),
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Inventory {
    pub(crate) usb: Vec<UsbDevice>,
    pub(crate) ports: Vec<SerialPort>,
    pub(crate) probes: Vec<ProbeInfo>,
}

impl Inventory {
    pub(crate) fn scan() -> Self {
        Inventory { usb: scan_usb(), ports: scan_ports(), probes: scan_probes() }
    }

    /// Only the serial ports, which is quick and disturbs no probe.
    pub(crate) fn scan_ports() -> Self {
        Inventory { ports: scan_ports(), ..Inventory::default() }
    }

    /// Opens each ROM monitor's port, without writing, to see whether it can be had. Other ports are
    /// left alone: opening one can reset whatever is behind it.
    pub(crate) fn try_monitors(mut self) -> Self {
        for port in self.ports.iter_mut().filter(|port| port.id == Some(ROM_MONITOR)) {
            port.obstacle = SerialWire::open(&port.name).err();
        }
        self
    }

    pub(crate) fn monitors(&self) -> Vec<RomMonitor> {
        let mut devices: Vec<&str> = self
            .usb
            .iter()
            .filter(|device| device.id == ROM_MONITOR)
            .map(|device| device.path.as_str())
            .collect();
        let mut monitors: Vec<RomMonitor> = (self.ports.iter().filter(|port| port.id == Some(ROM_MONITOR)))
            .map(|port| RomMonitor {
                port: Some(port.name.clone()),
                usb_path: port.usb_path.clone(),
                obstacle: port.obstacle.clone(),
            })
            .collect();
        // Systems number their buses differently for ports and for USB, so what is left is counted.
        let without_port = devices.len().saturating_sub(monitors.len());
        devices.retain(|&path| !monitors.iter().any(|monitor| monitor.usb_path.as_deref() == Some(path)));
        monitors.extend(devices.into_iter().take(without_port).map(|path| RomMonitor {
            port: None,
            usb_path: Some(path.to_owned()),
            obstacle: Some(Obstacle::NoDriver),
        }));
        monitors
    }

    pub(crate) fn other_ports(&self) -> impl Iterator<Item = &SerialPort> {
        self.ports.iter().filter(|port| port.id != Some(ROM_MONITOR))
    }

    /// The port with this name, or that this symlink leads to.
    pub(crate) fn port(&self, name: &str) -> Option<&SerialPort> {
        let real =
            std::fs::canonicalize(name).map_or(name.to_owned(), |path| path.to_string_lossy().into_owned());
        self.ports.iter().find(|port| port.name == real || port.name.eq_ignore_ascii_case(name))
    }

    pub(crate) fn is_monitor(&self, name: &str) -> bool {
        self.port(name).is_some_and(|port| port.id == Some(ROM_MONITOR))
    }

    pub(crate) fn usb_path_of(&self, probe: &ProbeInfo) -> Option<&str> {
        let fits = |device: &&UsbDevice| {
            device.id == probe.id && (device.serial.is_none() || device.serial == probe.serial)
        };
        match self.usb.iter().filter(fits).collect::<Vec<_>>()[..] {
            [device] => Some(&device.path),
            _ => None,
        }
    }

    /// What keeps each device from being used.
    pub(crate) fn problems(&self) -> Vec<Error> {
        let monitors = self.monitors().into_iter().map(|monitor| (monitor.name(), monitor.obstacle));
        let probes = self.probes.iter().map(|probe| (probe.name.clone(), probe.obstacle.clone()));
        // A PC's built-in ports are often closed to users, and seldom lead to a board.
        let adapters = self
            .other_ports()
            .filter(|port| port.id.is_some())
            .map(|port| (port.name.clone(), port.obstacle.clone()));
        monitors
            .chain(probes)
            .chain(adapters)
            .filter_map(|(name, obstacle)| Some(obstacle?.error(&name)))
            .collect()
    }

    /// The only ROM monitor, else the only probe. A serial port of another kind is never chosen.
    pub(crate) fn choose(&self, monitors_allowed: bool, probes_allowed: bool) -> crate::Result<Choice> {
        let monitors = if monitors_allowed { self.monitors() } else { Vec::new() };
        let probes = if probes_allowed { &self.probes[..] } else { &[] };
        let several = |what: &str, names: Vec<String>, flag: &str| {
            ErrorKind::Usage.error(
                format!("there are several {what}: {}", names.join(", ")),
                format!("Choose one with {flag}."),
            )
        };
        match (&monitors[..], probes) {
            ([RomMonitor { port: Some(port), .. }], _) => Ok(Choice::Port(port.clone())),
            ([monitor], _) => Err(Obstacle::NoDriver.error(&monitor.name())),
            ([_, _, ..], _) => {
                Err(several("ROM monitors", monitors.iter().map(RomMonitor::name).collect(), "--port"))
            }
            ([], [probe]) => match &probe.obstacle {
                Some(obstacle) => Err(obstacle.error(&probe.name)),
                None => Ok(Choice::Probe(probe.selector())),
            },
            ([], [_, _, ..]) => {
                Err(several("probes", probes.iter().map(ProbeInfo::selector).collect(), "--probe"))
            }
            ([], []) => Err(nothing_found(monitors_allowed, probes_allowed)),
        }
    }
}

fn nothing_found(monitors: bool, probes: bool) -> Error {
    let monitor_help = "The ROM monitor appears on the chip's own USB port only while the chip boots from ROM: use --touch \
                        or the ERASE pin, and a cable with data lines. For UART0, name the adapter with --port.";
    let (what, help) = match (monitors, probes) {
        (true, true) => ("no ROM monitor on USB (03eb:6124) and no debug probe", monitor_help),
        (true, false) => ("no ROM monitor on USB (03eb:6124)", monitor_help),
        _ => ("no debug probe", "Plug the probe in. `samtool list` shows what is there."),
    };
    ErrorKind::NoDevice.error(format!("no device found: {what}"), help)
}

fn usb_path(bus: impl std::fmt::Display, ports: &[u8]) -> String {
    format!("{bus}-{}", ports.iter().map(u8::to_string).collect::<Vec<_>>().join("."))
}

fn scan_usb() -> Vec<UsbDevice> {
    // The global context would panic on a machine with no USB.
    let Ok(devices) = rusb::Context::new().and_then(|context| context.devices()) else { return Vec::new() };
    let describe = |device: rusb::Device<rusb::Context>| {
        let descriptor = device.device_descriptor().ok()?;
        let path = usb_path(device.bus_number(), &device.port_numbers().ok()?);
        // Linux has it without opening the device.
        let serial = std::fs::read_to_string(format!("/sys/bus/usb/devices/{path}/serial")).ok();
        let id = UsbId { vid: descriptor.vendor_id(), pid: descriptor.product_id() };
        Some(UsbDevice { id, path, serial: serial.map(|serial| serial.trim().to_owned()) })
    };
    devices.iter().filter_map(describe).collect()
}

fn scan_ports() -> Vec<SerialPort> {
    // Without sysfs, as in some containers, `serialport` would panic.
    if cfg!(target_os = "linux") && !std::path::Path::new("/sys/class/tty").is_dir() {
        return Vec::new();
    }
    let describe = |port: serialport::SerialPortInfo| {
        let usb =
            if let serialport::SerialPortType::UsbPort(usb) = port.port_type { Some(usb) } else { None };
        let location = usb.as_ref().and_then(|usb| usb.location.as_ref());
        SerialPort {
            usb_path: location
                .map(|at| usb_path(at.bus_id(), at.port_chain()))
                .or_else(|| sysfs_usb_path(&port.port_name)),
            id: usb.as_ref().map(|usb| UsbId { vid: usb.vid, pid: usb.pid }),
            product: usb.and_then(|usb| usb.product),
            obstacle: permission_obstacle(&port.port_name),
            name: port.port_name,
        }
    };
    let mut ports: Vec<_> =
        serialport::available_ports().unwrap_or_default().into_iter().map(describe).collect();
    // macOS lists each port twice, and opening the /dev/tty.* one waits for a carrier.
    ports.retain(|port| !port.name.starts_with("/dev/tty."));
    ports.sort_by(|one, other| one.name.cmp(&other.name));
    ports
}

/// From an interface's folder in sysfs, such as `1-4.2:1.0`.
fn sysfs_usb_path(port: &str) -> Option<String> {
    let device =
        std::fs::canonicalize(format!("/sys/class/tty/{}/device", port.strip_prefix("/dev/")?)).ok()?;
    let mut names = device.iter().rev().filter_map(|name| name.to_str()?.split_once(':'));
    names.find(|(path, _)| path.contains('-')).map(|(path, _)| path.to_owned())
}

#[cfg(unix)]
fn permission_obstacle(port: &str) -> Option<Obstacle> {
    use rustix::fs::{Access, access};
    (access(port, Access::READ_OK | Access::WRITE_OK) == Err(rustix::io::Errno::ACCESS))
        .then_some(Obstacle::NoPermission)
}

#[cfg(not(unix))]
fn permission_obstacle(_: &str) -> Option<Obstacle> {
    None
}

fn scan_probes() -> Vec<ProbeInfo> {
    let describe = |item: probe_rs::probe::list::ProbeListItem| ProbeInfo {
        name: item.info.identifier,
        id: UsbId { vid: item.info.vendor_id, pid: item.info.product_id },
        serial: item.info.serial_number.filter(|serial| !serial.is_empty()),
        obstacle: (item.accessibility == Accessibility::PermissionDenied).then_some(Obstacle::NoPermission),
    };
    let mut probes: Vec<_> = Lister::new().list_all_with_access().into_iter().map(describe).collect();
    // A probe with two interfaces is listed for each.
    probes.sort_by_key(ProbeInfo::selector);
    probes.dedup_by(|one, other| one.serial.is_some() && one.selector() == other.selector());
    probes
}

#[cfg(test)]
#[path = "discovery_tests.rs"]
mod tests;
