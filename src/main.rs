//! The `ccverify` command.

fn main() -> std::process::ExitCode {
    ccverify::run_command_line()
}
