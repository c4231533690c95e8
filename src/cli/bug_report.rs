//! What a user can attach to a bug: the report of a panic, and the causes behind an error.

use std::{
    backtrace::Backtrace,
    env::consts::{ARCH, OS},
    ffi::OsString,
    panic::PanicHookInfo,
    thread,
};

use color_eyre::{
    config::{HookBuilder, PanicHook, Theme},
    eyre::Chain,
};
use regex_lite::Regex;

use super::{
    arguments,
    output::{has_printed_json, print_aside, print_json},
    report::{Common, ErrorReport},
};
use crate::error::Error;

/// As any Rust program ends after a panic.
const PANIC_EXIT_CODE: u8 = 101;
const STACK_BYTES: usize = 8 << 20;
const REQUEST: &str = "This is a bug in samtool. Please attach the report on stderr to an issue. \
    If a board was being written, run the command again.";

/// Runs `program` and returns its exit code. After a panic, --json still gets its one object.
pub(super) fn run_guarded(arguments: &[OsString], program: impl Fn() -> u8 + Sync) -> u8 {
    install_panic_hook(arguments);
    // Signals go to the main thread first. Kept idle, it spares the probe drivers, which take an
    // interrupted wait for a failed transfer.
    let outcome = thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BYTES);
        match builder.spawn_scoped(scope, &program) {
            Ok(worker) => worker.join(),
            Err(_) => Ok(program()),
        }
    });
    let panic = match outcome {
        Ok(code) => return code,
        Err(panic) => panic,
    };
    if arguments::asks_for_json(arguments) && !has_printed_json() {
        let message = match panic.downcast_ref::<String>() {
            Some(message) => message,
            None => *panic.downcast_ref::<&str>().unwrap_or(&"no message"),
        };
        let error = ErrorReport {
            code: "panic",
            exit_code: PANIC_EXIT_CODE,
            message: format!("samtool crashed: {}", hide_passwords(message)),
            help: REQUEST.into(),
        };
        let simulated = arguments::asks_for_simulator(arguments);
        print_json(&Common {
            simulated,
            ..Common::of_failure(error)
        });
    }
    PANIC_EXIT_CODE
}

fn install_panic_hook(arguments: &[OsString]) {
    let facts = format!(
        "Version:  samtool {}\nSystem:   {OS} {ARCH}\nCommand:  {}",
        env!("CARGO_PKG_VERSION"),
        arguments::without_values(arguments)
    );
    // The report is for pasting, so it has no colours.
    let hooks = HookBuilder::default()
        .theme(Theme::new())
        .display_env_section(false)
        .panic_section(facts)
        .try_into_hooks();
    if let Ok((hook, _)) = hooks {
        std::panic::set_hook(Box::new(move |panic| {
            print_aside(describe_panic(&hook, panic));
        }));
    }
}

fn describe_panic(hook: &PanicHook, panic: &PanicHookInfo<'_>) -> String {
    let mut report = hook.panic_report(panic).to_string();
    // color-eyre has one only with RUST_BACKTRACE, and a crash may not come a second time.
    if !report.contains(" BACKTRACE ") {
        report += &format!("\n\nBacktrace:\n{}", Backtrace::force_capture());
    }
    format!("{}\n\n{REQUEST}", hide_passwords(report.trim_end()))
}

/// What lies behind `error`, the nearest first.
pub(super) fn causes(error: &Error) -> Vec<String> {
    Chain::new(error)
        .skip(1)
        .map(|cause| hide_passwords(&cause.to_string()))
        .collect()
}

/// Other people's messages may quote a ledger's URL or its connection settings.
fn hide_passwords(text: &str) -> String {
    const SECRETS: [&str; 2] = [
        r"(?i)(postgres(?:ql)?:/*).*@",
        r"(?i)(password\W{0,2}\s*[=:]\s*).*",
    ];
    let mut text = text.to_owned();
    for pattern in SECRETS {
        let secret = Regex::new(pattern).expect("the patterns are valid");
        text = secret.replace_all(&text, "${1}...").into_owned();
    }
    text
}

#[cfg(test)]
mod tests {
    use std::process::{Command, Output};

    use super::*;

    const LEDGER: &str = "postgres://line:hun@ter2@db/units?sslmode=require&password=hunter3";
    const CRASH_WITH: &str = "TEST_CRASH_WITH";

    /// Runs the calling test again in a process of its own, in which the program panics.
    fn crash(test: &str, flags: &str, backtrace: &str) -> Output {
        if let Ok(flags) = std::env::var(CRASH_WITH) {
            let line = format!("samtool factory run r.toml --ledger={LEDGER} {flags}");
            let arguments: Vec<OsString> = line.split_whitespace().map(Into::into).collect();
            let code = run_guarded(&arguments, || panic!("cannot reach {LEDGER}"));
            std::process::exit(code.into());
        }
        Command::new(std::env::current_exe().unwrap())
            .args([test, "--nocapture", "--quiet"])
            .env(CRASH_WITH, flags)
            .env("RUST_BACKTRACE", backtrace)
            .env_remove("SAMTOOL_JSON")
            .output()
            .unwrap()
    }

    #[test]
    fn a_panic_gives_a_report_without_secrets() {
        for backtrace in ["0", "1"] {
            let output = crash("a_panic_gives_a_report", "--station hunter4", backtrace);
            let report = String::from_utf8(output.stderr).unwrap();
            assert_eq!(output.status.code(), Some(101), "{report}");
            for fact in [
                concat!("samtool ", env!("CARGO_PKG_VERSION")),
                OS,
                "Command:  samtool factory run ... --ledger=... --station ...",
                "cannot reach postgres://...db/units",
                "bug_report.rs:",
                "bug_report::tests::crash",
                "attach",
            ] {
                assert!(report.contains(fact), "no `{fact}` in {report}");
            }
            assert!(
                !report.contains("hun@") && !report.contains("ter2"),
                "{report}"
            );
            assert!(!report.contains("hunter"), "{report}");
            assert!(!output.stdout.contains(&b'{'));
        }
    }

    #[test]
    fn a_panic_still_gives_one_json_object() {
        let output = crash("a_panic_still_gives", "--json --sim", "0");
        let stdout = String::from_utf8(output.stdout).unwrap();
        // The test harness has printed its own first line.
        let object = &stdout[stdout.find('{').unwrap()..];
        let json: serde_json::Value = serde_json::from_str(object).unwrap();
        assert_eq!(json["ok"], false);
        assert_eq!(json["simulated"], cfg!(feature = "simulator"));
        assert_eq!(json["error"]["code"], "panic");
        assert_eq!(json["error"]["exit_code"], output.status.code().unwrap());
        assert!(
            !stdout.contains("ter2") && !stdout.contains("hunter"),
            "{stdout}"
        );
    }

    #[test]
    fn causes_come_in_order_without_passwords() {
        use crate::error::ErrorKind::Other;
        let root = std::io::Error::other("bad settings: host=db password='a b'");
        let middle = Other.error("no connection", "").caused_by(root);
        let error = Other.error("the ledger failed", "").caused_by(middle);
        assert_eq!(
            causes(&error),
            ["no connection", "bad settings: host=db password=..."]
        );
    }
}
