//! The README and the manual, run as they are written.

use std::path::Path;
use std::process::Command;

use crate::support::{ROOT, Run, Sandbox, files};

fn page(name: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(name)).unwrap()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Each `$` line must print what follows it, in which `…` stands for anything. A spec whose first line is a comment
/// with a file's name is saved first.
fn run_session(name: &str) {
    let sandbox = Sandbox::new();
    let text = page(name);
    for spec in blocks(&text, "toml") {
        if let Some(file) = spec.lines().next().and_then(|line| line.strip_prefix("# ")) {
            sandbox.write(file, spec);
        }
    }
    let folder = Path::new(env!("CARGO_BIN_EXE_pdbforge")).parent().unwrap();
    let steps: Vec<_> = blocks(&text, "console").flat_map(|block| block.split("$ ").skip(1)).collect();
    assert!(steps.len() > 2);
    for (command, shown) in steps.iter().map(|step| step.split_once('\n').unwrap()) {
        let mut shell = Command::new("sh");
        shell.args(["-ec", command]).current_dir(sandbox.path("")).env_remove("PDBFORGE_STORE");
        let run = Run::of(shell.env("PATH", format!("{}:{}", folder.display(), env!("PATH"))), b"");
        let printed = if shown.starts_with("error:") { run.fails(2, &[]).stderr } else { run.ok().text() };
        let rest = shown.split('…').try_fold(&printed[..], |rest, piece| Some(rest.split_once(piece)?.1));
        assert!(rest.is_some(), "{command} printed:\n{printed}");
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a shell")]
fn the_readmes_session_gives_what_it_shows() {
    run_session("README.md");
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a shell")]
fn the_tutorials_session_gives_what_it_shows() {
    run_session("docs/tutorial.md");
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a shell")]
fn the_session_of_rules_gives_what_it_shows() {
    run_session("docs/rules.md");
}

#[test]
#[cfg_attr(not(unix), ignore = "it needs a shell")]
fn the_session_with_cubes_gives_what_it_shows() {
    run_session("docs/cubes.md");
}

/// These need a checkout or a compiler, so CI runs them, and its Rust and Python examples.
#[test]
fn ci_runs_the_readmes_other_commands() {
    let (readme, script) = (page("README.md"), [".ci/run", ".ci/installs", ".ci/common"].map(page).concat());
    for command in blocks(&readme, "sh").flat_map(str::lines).map(|line| line.split(" #").next().unwrap().trim()) {
        assert!(script.lines().any(|line| line.trim_start().starts_with(command)), "{command}");
    }
}

#[test]
fn the_manuals_specs_are_sound_and_its_links_lead_somewhere() {
    let sandbox = Sandbox::new();
    let pages = files(&Path::new(ROOT).join("docs")).into_iter().filter(|path| path.extension().unwrap() == "md");
    for path in pages.chain(["README.md", "CHANGELOG.md"].map(|name| Path::new(ROOT).join(name))) {
        let text = page(path.to_str().unwrap());
        for spec in blocks(&text, "toml").filter(|spec| spec.contains("[problem]")) {
            sandbox.write("manual.toml", spec);
            sandbox.json(&["plan", "manual.toml"]);
        }
        for link in
            text.split("](").skip(1).map(|rest| rest.split(')').next().unwrap()).filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let slug = |line: &str| {
                line.trim_start_matches(['#', ' '])
                    .to_lowercase()
                    .replace(['.', ':', '[', ']', '`', '+'], "")
                    .replace(' ', "-")
            };
            assert!(
                target.exists()
                    && (anchor.is_empty() || page(target.to_str().unwrap()).lines().any(|line| slug(line) == anchor)),
                "{path:?}: {link}"
            );
        }
    }
    sandbox.write("triangles.toml", blocks(&page("docs/puzzles.md"), "toml").next().unwrap());
    assert_eq!(
        sandbox.numbers(&["solve", "triangles.toml"], "L R R S\ntokens: b c a d e; dial: 1+1", "length").len(),
        2
    );
}
