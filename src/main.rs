//! The `counterpoise` command.

fn main() -> std::process::ExitCode {
    counterpoise::cli::main()
}
