//! `rtt`, and what `flash --rtt` does afterwards.

use std::{
    io::Read,
    path::{Path, PathBuf},
    sync::mpsc,
    time::Duration,
};

use clap::Args;
use serde_json::json;

use super::{Context, Output, output::print_bytes, values};
use crate::{
    Board, ErrorKind, Result,
    debug::rtt::{CONTROL_BLOCK_SYMBOL, Console},
    image::elf,
};

/// Show the firmware's RTT output, and send it stdin
///
/// It ends at Ctrl-C, or when the core halts, as on a BKPT instruction.
#[derive(Args)]
#[command(after_help = "Example:\n  samtool rtt --elf firmware.elf")]
pub(super) struct Rtt {
    /// The firmware's ELF file, which saves a search of the RAM
    #[arg(long, value_name = "FILE")]
    elf: Option<PathBuf>,
    /// The number of the up and the down channel
    #[arg(long, default_value = "0")]
    channel: usize,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    timeout: Option<Duration>,
}

impl Rtt {
    pub(super) fn run(self, context: &mut Context) -> Result<Output> {
        let control_block = self.elf.as_deref().map(control_block_in).transpose()?;
        let mut board = context.connect_to_probe()?;
        Ok(follow(&mut board, context, control_block, self.channel, self.timeout))
    }
}

pub(super) fn control_block_in(path: &Path) -> Result<u32> {
    elf::symbol_address(path, CONTROL_BLOCK_SYMBOL)?.ok_or_else(|| {
        ErrorKind::BadFile.error(
            format!("{} has no symbol {CONTROL_BLOCK_SYMBOL}", path.display()),
            "Leave out --elf to search the RAM.",
        )
    })
}

/// With --json the text is collected, and printed at the end.
pub(super) fn follow(
    board: &mut Board,
    context: &mut Context,
    control_block: Option<u32>,
    channel: usize,
    time_limit: Option<Duration>,
) -> Output {
    let (sender, input) = mpsc::sync_channel(1);
    std::thread::spawn(move || {
        let mut buffer = [0; 1024];
        while let Ok(count @ 1..) = std::io::stdin().read(&mut buffer) {
            if sender.send(buffer[..count].to_vec()).is_err() {
                break;
            }
        }
    });
    let (collects, mut collected) = (context.options.json, Vec::new());
    let output = &mut |bytes: &[u8]| {
        collected.extend(bytes.iter().filter(|_| collects));
        collects || print_bytes(bytes)
    };
    let error = board
        .follow_rtt(Console { control_block, channel, time_limit, input, output }, context.observer())
        .err();
    Output { error, ..Output::done("", json!({ "output": String::from_utf8_lossy(&collected) })) }
}
