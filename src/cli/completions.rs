//! `completions`: a script that lets a shell complete commands and flags.

use clap::CommandFactory;
use clap_complete::Shell;

use super::{Cli, Gate, Outcome, Status};

/// Print the script that completes these commands in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(counterpoise completions bash)
  counterpoise completions fish > ~/.config/fish/completions/counterpoise.fish")]
pub(super) struct Args {
    /// The shell to write it for
    shell: Shell,
}

pub(super) fn run(args: &Args, gate: &mut Gate) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "counterpoise", &mut script);
    gate.claim("-".as_ref())?.write(|out| out.write_all(&script))?;
    Ok(Status::Yes)
}
