//! The `wa` program.

fn main() -> std::process::ExitCode {
    wa::run()
}
