//! Builds and searches on Open MPI's ranks, over shared memory.

use std::process::Stdio;
use std::time::Duration;

use crate::support::permutation::Plain;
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

/// Runs `solve` alone and on three ranks, and checks that the answers and the finished iterations' nodes are the same.
fn solve_on_three_ranks(sandbox: &Sandbox, reference: &str, instances: &str, lengths: &[u64]) {
    sandbox.write("instances", instances);
    let solve = ["solve", reference, "instances", "--json", "--threads=1"];
    let alone = sandbox.run(&solve).ok();
    let on_ranks =
        |flags: &[&str]| Run::of(mpirun(sandbox, 3).arg(env!("CARGO_BIN_EXE_pdbforge")).args(solve).args(flags), b"");
    let moves = |run: &Run| Vec::from_iter(run.objects().iter().map(|answer| answer["moves"].clone()));
    let shared = on_ranks(&[]).fails(0, &["3 ranks share"]);
    assert_eq!((&shared.numbers("length")[..], moves(&shared)), (lengths, moves(&alone)));
    assert!(shared.numbers("expanded")[0] < 2 * alone.numbers("expanded")[0], "each rank has searched everything");

    let stopped = on_ranks(&["--checkpoint=kept", "--time-limit=0.02"]).fails(1, &["time limit"]);
    assert!(stopped.numbers("lower_bound")[0] <= lengths[0]);
    for _ in 0..2 {
        assert_eq!(on_ranks(&["--checkpoint=kept"]).ok().numbers("length"), lengths);
    }
}

#[test]
fn three_ranks_share_a_search_of_tiles() {
    let boards = "15 14 0 4 11 1 6 13 7 5 8 9 3 2 10 12\n1 0 2 3 4 5 6 7 8 9 10 11 12 13 14 15\n";
    solve_on_three_ranks(&Sandbox::new(), "fifteen-5-5-5", boards, &[66, 1]);
}

#[test]
fn three_ranks_share_a_search_of_permutations() {
    let sandbox = Sandbox::new();
    let puzzle = Plain::pancakes(12, 1);
    sandbox.build("p", &puzzle.spec(&[&[7, 8, 9, 10, 11]]));
    let start = [0, 4, 1, 6, 3, 5, 2, 7, 9, 11, 8, 10].map(|piece| (piece, 0)).to_vec();
    let length = sandbox.numbers(&["solve", "p"], puzzle.written(&start), "length");
    solve_on_three_ranks(&sandbox, "p", &puzzle.written(&start), &length);
}

#[test]
fn ranks_with_different_instances_each_solve_their_own() {
    let sandbox = Sandbox::new();
    sandbox.write("0", "1 0 2 3 4 5 6 7 8");
    sandbox.write("1", "1 2 0 3 4 5 6 7 8");
    let script = "exec \"$0\" solve eight-4-4 $OMPI_COMM_WORLD_RANK --json";
    let run = Run::of(mpirun(&sandbox, 2).args(["sh", "-c", script, env!("CARGO_BIN_EXE_pdbforge")]), b"");
    let mut lengths = run.fails(0, &["each solves its own"]).numbers("length");
    lengths.sort_unstable();
    assert_eq!(lengths, [1, 2]);
}
