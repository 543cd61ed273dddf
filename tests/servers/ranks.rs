//! Builds on Open MPI's ranks, over shared memory.

use std::process::Stdio;
use std::time::Duration;

use crate::support::servers::mpirun;
use crate::support::tiles::{Tiles, spill_samples};
use crate::support::{Run, Sandbox, files};

#[test]
fn any_count_of_ranks_gives_the_same_table() {
    let sandbox = Sandbox::new();
    let mut names = vec!["eight-4-4".to_owned(), "cover-random-150".to_owned()];
    for (number, spec) in spill_samples().iter().enumerate() {
        names.push(format!("spec-{number}.toml"));
        sandbox.write(&names[names.len() - 1], spec);
    }
    let build: Vec<&str> = ["build", "--force", "--json"].into_iter().chain(names.iter().map(String::as_str)).collect();
    let ids = |run: Run| Vec::from_iter(run.ok().objects().iter().map(|built| built["id"].clone()));
    let alone = ids(sandbox.run(&build));
    for ranks in 1..=4 {
        let run = Run::of(mpirun(&sandbox, ranks).arg(env!("CARGO_BIN_EXE_pdbforge")).args(&build), b"");
        assert_eq!(
            run.stderr.matches("ranks exchanged").count(),
            if ranks == 1 { 0 } else { names.len() - 2 },
            "{}",
            run.stderr
        );
        assert_eq!(ids(run), alone, "{ranks} ranks");
        assert!(
            files(&sandbox.store())
                .iter()
                .all(|path| !["checkpoint", "tmp"].iter().any(|left| path.extension().unwrap() == *left))
        );
    }
    Run::of(mpirun(&sandbox, 2).args([env!("CARGO_BIN_EXE_pdbforge"), "build", "nothing.toml"]), b"")
        .fails(2, &["nothing.toml"]);
}

#[test]
fn a_rank_that_dies_fails_the_job_which_can_then_go_on() {
    let sandbox = Sandbox::new();
    let id = sandbox.build("big", &Tiles::blank_first(4, 4).spec("[[partition]]\ngroups = ['1-7']"))["id"].clone();
    let job = || {
        let mut command = mpirun(&sandbox, 3);
        let script = "echo $$ > rank-$OMPI_COMM_WORLD_RANK.pid; exec \"$0\" build big.toml --force --json";
        command.args(["sh", "-c", script, env!("CARGO_BIN_EXE_pdbforge")]);
        command
    };
    let mut running = job().stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let has_begun =
        || files(&sandbox.store()).iter().any(|path| path.to_str().unwrap().ends_with("2-of-3.level-5.checkpoint"));
    while !has_begun() && running.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    Run::of(
        std::process::Command::new("sh").args(["-c", "kill -9 $(cat rank-1.pid)"]).current_dir(sandbox.path("")),
        b"",
    )
    .ok();
    assert!(!running.wait().unwrap().success());
    sandbox.json(&["verify"]);
    let run = Run::of(&mut job(), b"").ok();
    assert!(run.stderr.contains("going on from") && run.objects()[0]["id"] == id, "{}", run.stderr);
}

#[test]
fn ranks_on_one_machine_share_its_memory_whatever_their_launcher_says() {
    let sandbox = Sandbox::new();
    sandbox.write("huge.toml", Tiles::blank_first(5, 5).spec("[[partition]]\ngroups = ['1-10']"));
    let mut ranks = mpirun(&sandbox, 3);
    ranks.args(["env", "-u", "OMPI_COMM_WORLD_LOCAL_SIZE", env!("CARGO_BIN_EXE_pdbforge"), "build", "huge.toml"]);
    Run::of(&mut ranks, b"").fails(2, &["too large", "for each of its 3 processes"]);
}
