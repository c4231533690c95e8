//! samtool against the simulator. Tests that need another program are marked `ignore`, and fail without it.

#![cfg(feature = "simulator")]

#[path = "../support/mod.rs"]
mod support;

mod backup;
mod boards;
mod cargo_runner;
mod cli;
mod console;
mod debugging;
mod factory;
mod faults;
mod files;
mod flashing;
mod formats;
mod lab;
mod loader;
mod qspi;
mod released;
mod selftest;
mod settings;
mod speed;
mod stored;
mod swd;
mod sweeps;

#[cfg(target_os = "linux")]
mod bossac;
#[cfg(target_os = "linux")]
mod gdb;
#[cfg(target_os = "linux")]
mod gdb_front_ends;
#[cfg(target_os = "linux")]
mod peers;
#[cfg(target_os = "linux")]
mod real_ports;
#[cfg(target_os = "linux")]
mod stations;
#[cfg(target_os = "linux")]
mod windows;
