//! The C library, as `make install` leaves it.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::{ROOT, Run, Sandbox};

pub fn run(command: &mut Command) -> String {
    Run::of(command, b"").ok().text()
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
    run(Command::new("make").args(["-C", ROOT, "install-c"]).args(settings));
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
