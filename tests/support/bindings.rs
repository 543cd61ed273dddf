//! The C library, as `make install` leaves it.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{ROOT, Run, Sandbox};

pub fn run(command: &mut Command) -> String {
    Run::of(command, b"").ok().text()
}

/// A program that compiles the project, as if a shell had started it. Some build scripts watch the variables that
/// cargo gives a test, so with those this build and the next would each compile much of it again.
pub fn build_tool(program: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(ROOT).env_remove("OUT_DIR");
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")) {
            command.env_remove(name);
        }
    }
    command
}

/// Installs under a sandbox, and returns the prefix.
pub fn install(sandbox: &Sandbox) -> PathBuf {
    install_with(sandbox, "")
}

/// The same, with these features. All share one folder of output, so they take turns.
pub fn install_with(sandbox: &Sandbox, features: &str) -> PathBuf {
    static TURN: std::sync::Mutex<()> = std::sync::Mutex::new(());
    let _turn = TURN.lock();
    let settings = [format!("PREFIX={}", sandbox.path("usr").display()), format!("C_FEATURES={features}")];
    run(build_tool("make").arg("install-c").args(settings));
    sandbox.path("usr")
}

/// Compiles one of the project's files with warnings as errors, and with the flags that pkg-config gives.
pub fn compile(prefix: &Path, compiler: &str, source: &str, statically: bool) -> PathBuf {
    let mut config = Command::new("pkg-config");
    config.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig")).args(["--cflags", "--libs", "pdbforge"]);
    let flags = match statically {
        true => run(config.arg("--static")).replace("-lpdbforge", "-l:libpdbforge.a"),
        false => format!("{} -Wl,-rpath,{}/lib", run(&mut config), prefix.display()),
    };
    let (program, mut words) = (prefix.join("program"), compiler.split(' '));
    let mut command = Command::new(words.next().unwrap());
    command.args(words).args(["-O2", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]).arg(Path::new(ROOT).join(source));
    run(command.args(flags.split_whitespace()).arg("-o").arg(&program));
    program
}
