//! From the words of the command line and the SAMTOOL_* variables to a command and its options.

use std::{env, ffi::OsString, path::Path};

use clap::{
    Arg, CommandFactory, FromArgMatches, Parser,
    error::{ContextKind, ErrorKind as ClapErrorKind},
};

use super::{
    commands::Command,
    exit_code,
    options::Options,
    output::{print_aside, print_json},
    report::{Common, ErrorReport},
    values,
};
use crate::error::ErrorKind;

/// Flash programmer and debug tool for Microchip SAM E70, S70, V70 and V71
#[derive(Parser)]
#[command(
    name = "samtool",
    version,
    max_term_width = 110,
    after_help = "Example:\n  samtool flash firmware.bin"
)]
pub(super) struct Cli {
    #[command(subcommand)]
    pub(super) command: Command,
    #[command(flatten)]
    pub(super) options: Options,
}

/// This process's arguments. Under the name `bossac`, they are those of `samtool bossac`.
pub(super) fn of_this_process() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = env::args_os().collect();
    let program = arguments.first().map(Path::new).and_then(Path::file_stem);
    if program.is_some_and(|name| name.eq_ignore_ascii_case("bossac")) {
        arguments[0] = "samtool".into();
        arguments.insert(1, "bossac".into());
    }
    // bossac's letters mean other things than ours, so clap must not see them.
    if is_bossac(&arguments) {
        arguments.insert(2, "--".into());
    }
    arguments
}

fn is_bossac(arguments: &[OsString]) -> bool {
    arguments.get(1).is_some_and(|command| command == "bossac")
}

pub(super) fn parse(arguments: &[OsString]) -> Result<Cli, clap::Error> {
    let matches = ignore_empty_variables(Cli::command()).try_get_matches_from(arguments)?;
    let mut cli = Cli::from_arg_matches(&matches)?;
    check_no_device_is_lost(&cli.options, arguments)?;
    cli.options.let_flags_override_variables(&matches);
    Ok(cli)
}

/// Scripts and CI systems write `NAME=` for a setting that they do not have.
fn ignore_empty_variables(command: clap::Command) -> clap::Command {
    let ignore_if_empty = |argument: Arg| {
        let value = argument.get_env().and_then(env::var_os);
        if value.is_some_and(|value| value.to_string_lossy().trim().is_empty()) {
            argument.env(None)
        } else {
            argument
        }
    };
    command
        .mut_args(ignore_if_empty)
        .mut_subcommands(ignore_empty_variables)
}

/// How often `flag` stands on the command line, with or without `=VALUE`.
fn times_typed(flag: &str, arguments: &[OsString]) -> usize {
    arguments
        .iter()
        .take_while(|argument| *argument != "--")
        .filter(|argument| argument.to_string_lossy().split('=').next() == Some(flag))
        .count()
}

/// clap keeps only one list when an option stands both before and after the command.
fn check_no_device_is_lost(options: &Options, arguments: &[OsString]) -> Result<(), clap::Error> {
    for (flag, kept) in [("--port", &options.port), ("--probe", &options.probe)] {
        if times_typed(flag, arguments) > kept.len() {
            let message =
                format!("{flag} stands both before and after the command; put them all after it");
            return Err(Cli::command().error(ClapErrorKind::ArgumentConflict, message));
        }
    }
    Ok(())
}

/// It holds also for a command line that cannot be parsed.
pub(super) fn asks_for_json(arguments: &[OsString]) -> bool {
    let by_variable = env::var("SAMTOOL_JSON").is_ok_and(|value| values::means_yes(&value));
    (by_variable || times_typed("--json", arguments) > 0) && !is_bossac(arguments)
}

pub(super) fn asks_for_simulator(arguments: &[OsString]) -> bool {
    parse(arguments).is_ok_and(|cli| cli.options.is_simulated())
}

/// The command's name and its flags, with `...` for every value, as any of them may be a secret.
pub(super) fn without_values(arguments: &[OsString]) -> String {
    let root = Cli::command();
    let mut command = &root;
    let mut words = vec!["samtool".to_owned()];
    for argument in arguments.iter().skip(1) {
        let word = argument.to_string_lossy();
        if let Some(subcommand) = command.find_subcommand(argument) {
            command = subcommand;
            words.push(word.into_owned());
        } else if !word.starts_with('-') {
            words.push("...".into());
        } else if let Some((flag, _)) = word.split_once('=') {
            words.push(format!("{flag}=..."));
        } else {
            words.push(word.into_owned());
        }
    }
    words.join(" ")
}

/// Prints the help, the version or a usage error, and returns the exit code.
pub(super) fn explain(error: &clap::Error, arguments: &[OsString]) -> u8 {
    let _ = error.print();
    if !error.use_stderr() {
        return 0;
    }
    let mut help = "See `samtool --help`.".to_owned();
    if let Some(variable) = variable_at_fault(error, arguments) {
        help = format!("The value comes from the variable {variable}.");
        print_aside(&help);
    }
    if asks_for_json(arguments) {
        let error = ErrorKind::Usage.error(first_paragraph(error), help);
        print_json(&Common::of_failure(ErrorReport::from(&error)));
    }
    exit_code(ErrorKind::Usage)
}

/// clap names the flag also when a bad value came from the flag's variable.
fn variable_at_fault(error: &clap::Error, arguments: &[OsString]) -> Option<String> {
    error.get(ContextKind::InvalidValue)?;
    let usage = error.get(ContextKind::InvalidArg)?.to_string();
    let flag = usage.split_whitespace().next()?;
    let name = flag.strip_prefix("--")?.to_uppercase().replace('-', "_");
    let variable = format!("SAMTOOL_{name}");
    if times_typed(flag, arguments) == 0 && env::var_os(&variable).is_some() {
        Some(variable)
    } else {
        None
    }
}

/// On one line.
fn first_paragraph(error: &clap::Error) -> String {
    let text = error.to_string();
    let paragraph = text.split("\n\n").next().unwrap_or_default();
    let words: Vec<&str> = paragraph
        .trim_start_matches("error: ")
        .split_whitespace()
        .collect();
    words.join(" ")
}
