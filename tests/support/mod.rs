//! Running the binary, for the tests of the command line.
#![allow(dead_code, reason = "each test target uses its own part of this")]

use std::path::Path;

/// What one run of the binary did.
#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the binary in the root of the package.
pub fn run(args: &[&str]) -> Run {
    run_on("", args)
}

/// Runs the binary with `input` on standard input, which the argument `-` reads.
pub fn run_on(input: impl AsRef<[u8]>, args: &[&str]) -> Run {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), input, args)
}

/// Runs the binary in `directory`.
pub fn run_in(directory: &Path, input: impl AsRef<[u8]>, args: &[&str]) -> Run {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_counterpoise"));
    command.args(args).current_dir(directory).env_remove("CLICOLOR_FORCE");
    let output = command.write_stdin(input.as_ref()).output().expect("the binary starts");
    let text = |bytes| String::from_utf8(bytes).expect("output is UTF-8");
    let status = output.status.code().expect("the binary exits by itself");
    Run { status, stdout: text(output.stdout), stderr: text(output.stderr) }
}

/// The text of `examples/designs/<name>.toml`.
pub fn design(name: &str) -> String {
    let path = format!("{}/examples/designs/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).expect("the design exists")
}

impl Run {
    /// Checks the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "stdout:\n{}\nstderr:\n{}", self.stdout, self.stderr);
        self
    }

    /// Checks that standard output holds `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no `{text}` in:\n{}", self.stdout);
        self
    }

    /// Checks that standard error holds `text`.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in:\n{}", self.stderr);
        self
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}
