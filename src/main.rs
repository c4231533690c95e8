//! The `samtool` command.

fn main() -> std::process::ExitCode {
    samtool::run_command_line()
}
