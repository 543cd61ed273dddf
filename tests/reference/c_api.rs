use std::process::Command;

use crate::support::bindings::{compile, install, run};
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

    for table in files(&sandbox.store()).iter().filter(|path| path.extension().unwrap() == "zst") {
        std::fs::write(table, &std::fs::read(table).unwrap()[..200]).unwrap();
    }
    let program = compile(&prefix, "cc -std=c99 -fsanitize=address,undefined", "crates/capi/tests/api.c", false);
    run(Command::new(program).arg(format!("{ROOT}/crates/loader/tests/store")).arg(sandbox.store()));
}
