use std::process::Command;

use pdbforge::solve::random_states;

use crate::support::bindings::{compile, install, install_with, run};
use crate::support::host::{Host, Reply};
use crate::support::permutation::Plain;
use crate::support::tiles::{lines, published};
use crate::support::{ROOT, Run, Sandbox, files};

#[test]
fn c_and_cpp_programs_work_and_are_clean_under_the_address_sanitizer() {
    let (sandbox, boards) = (Sandbox::new(), published("korf100").unwrap());
    let prefix = install(&sandbox);
    sandbox.json(&["build", "fifteen-6-6-3", "eight-4-4"]);
    for (compiler, statically, count) in
        [("cc -std=c99 -fsanitize=address,undefined", true, 100), ("c++ -std=c++17 -x c++", false, 20)]
    {
        let mut solver = Command::new(compile(&prefix, compiler, "examples/solver.c", statically));
        let input = lines(boards[..count].iter().map(|(board, _)| board));
        let solutions = Run::of(solver.arg(sandbox.store()).arg("fifteen-6-6-3"), input.as_bytes()).ok().text();
        assert_eq!(solutions.lines().count(), count);
        for ((board, length), solution) in boards.iter().zip(solutions.lines()) {
            let (mut board, moves) = (board.clone(), solution.strip_prefix(&format!("{length} moves: ")).unwrap());
            for letter in moves.chars() {
                let blank = board.iter().position(|&tile| tile == 0).unwrap();
                board.swap(blank, blank.wrapping_add_signed([-4, -1, 1, 4]["ULRD".find(letter).unwrap()]));
            }
            assert!(board.is_sorted() && moves.len() as u64 == *length);
        }
    }

    sandbox.build("stack", &Plain::pancakes(10, 1).spec(&[&[0, 1, 2, 3, 4], &[5, 6, 7, 8, 9]]));
    let database = sandbox.open("stack");
    let stacks = Vec::from_iter(random_states(database.as_ref(), 1, 20).unwrap().chunks(10).map(<[u8]>::to_vec));
    let lengths = sandbox.numbers(
        &["solve", "stack"],
        sandbox.run(&["random", "stack", "--count=20", "--seed=1"]).ok().text(),
        "length",
    );
    let mut search =
        Command::new(compile(&prefix, "cc -std=c99 -fsanitize=address,undefined", "examples/bidirectional.c", true));
    let distances = Run::of(search.arg(sandbox.store()).arg("stack"), lines(&stacks).as_bytes()).ok().text();
    assert_eq!(distances, lengths.iter().map(|length| format!("{length} moves\n")).collect::<String>());

    for table in files(&sandbox.store()).iter().filter(|path| path.extension().unwrap() == "zst") {
        std::fs::write(table, &std::fs::read(table).unwrap()[..200]).unwrap();
    }
    let program = compile(&prefix, "cc -std=c99 -fsanitize=address,undefined", "crates/capi/tests/api.c", false);
    run(Command::new(program).arg(format!("{ROOT}/crates/loader/tests/store")).arg(sandbox.store()));

    let mut values = Command::new(compile(&prefix, "cc -std=c99", "crates/capi/tests/values.c", false));
    Run::of(values.args(["site", "cache"]), b"mine 0\n").fails(1, &["status 12", "C_FEATURES=fetch"]);
}

#[test]
fn c_fetches_every_frozen_database_and_cmake_finds_the_libraries() {
    let sandbox = Sandbox::new();
    let prefix = install_with(&sandbox, "fetch");
    let program = compile(&prefix, "cc -std=c99", "crates/capi/tests/values.c", true);
    let fetch = |url: &str, input: &str| {
        Run::of(Command::new(&program).arg(url).arg(sandbox.path("cache")).env("no_proxy", "*"), input.as_bytes())
    };
    let frozen = std::path::Path::new(ROOT).join("crates/loader/tests");
    for suffix in ["", "-2", "-3"] {
        let host = Host::new(&frozen.join(format!("store{suffix}")), |_| Reply::Faithful);
        let table = std::fs::read_to_string(frozen.join(format!("values{suffix}.tsv"))).unwrap();
        let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
        let input: String = rows.iter().map(|row| format!("{}@{} {}\n", row[0], row[1], row[2])).collect();
        assert!(fetch(&host.url, &input).ok().text().lines().eq(rows.iter().map(|row| row[3])));
    }
    fetch(&Host::new(&frozen, |_| Reply::Status(401)).url, "mine 0\n").fails(1, &["status 10", "401"]);

    let build = sandbox.path("build");
    run(Command::new("cmake").arg(format!("-S{ROOT}/examples")).arg("-B").arg(&build).env("CMAKE_PREFIX_PATH", prefix));
    run(Command::new("cmake").arg("--build").arg(&build));
    sandbox.json(&["build", "eight-4-4"]);
    for solver in ["solver", "solver-static"] {
        let mut solver = Command::new(build.join(solver));
        let solution = Run::of(solver.arg(sandbox.store()).arg("eight-4-4"), b"1 2 0 3 4 5 6 7 8\n").ok().text();
        assert_eq!(solution, "2 moves: LL\n");
    }
}
