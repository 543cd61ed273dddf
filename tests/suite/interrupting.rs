//! Stopping a search from outside, by a flag or by Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use pdbforge_solve::Effort;
use pdbforge_solve::vertex_cover::{minimum_cover, random_graph};

#[test]
fn a_stopped_search_gives_a_cover_even_of_a_graph_too_large_to_search() {
    let graph = random_graph(10_000, 12.0, 1).graph;
    assert!(minimum_cover(&graph, &Effort::new(1)).is_err());
    let cover = minimum_cover(&graph, &Effort::new(1).stop_flag(Arc::new(AtomicBool::new(true)))).unwrap();
    let is_taken = |vertex: &u32| cover.vertices.binary_search(vertex).is_ok();
    assert!(
        (0..graph.vertices() as u32).all(|vertex| is_taken(&vertex) || graph.neighbours(vertex).iter().all(is_taken))
    );
    assert!(cover.lower_bound < cover.vertices.len());
}

#[cfg(unix)]
mod signals {
    use std::io::{BufRead, BufReader, Read};
    use std::process::{Child, Command, Stdio};

    use crate::support::graphs::Plain;
    use crate::support::tiles::{Tiles, lines};
    use crate::support::{Sandbox, rng};

    /// Starts `cover`, and waits for its first note, which comes once it handles Ctrl-C.
    fn start_cover(sandbox: &Sandbox, graph: &str) -> Child {
        sandbox.write("input", graph);
        let mut command = sandbox.command(&["cover", "input", "--json", "--threads", "1"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut note = String::new();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut note).unwrap();
        assert!(note.contains("read as"), "{note}");
        child
    }

    fn press_ctrl_c(child: &Child) {
        assert!(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success());
    }

    #[test]
    fn ctrl_c_prints_the_best_cover_and_its_bound() {
        let sandbox = Sandbox::new();
        let graph = Plain::generated("random --vertices 2000 --degree 20");
        let child = start_cover(&sandbox, &graph.dimacs());
        press_ctrl_c(&child);
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success());
        let result: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let size = graph.check(&result["cover"]);
        assert!((1..size).contains(&result["lower_bound"].as_u64().unwrap()));
        assert_eq!([&result["interrupted"], &result["proved"]], [true, false]);
    }

    #[test]
    fn ctrl_c_prints_the_best_solution_so_far() {
        let sandbox = Sandbox::new();
        let tiles = Tiles::blank_first(6, 6);
        let hard = tiles.scrambled(5000, &mut rng(1));
        sandbox.build("p", &tiles.spec("[[partition]]\ngroups = ['1 2']"));
        sandbox.write("boards", lines([&tiles.goal, &hard, &hard]));
        let mut command =
            sandbox.command(&["solve", "p", "boards", "--json", "--fast", "--time-limit=1h", "--threads=1"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut results = BufReader::new(child.stdout.take().unwrap()).lines();
        results.next().unwrap().unwrap();
        std::thread::sleep(std::time::Duration::from_millis(500));
        press_ctrl_c(&child);
        tiles.replay(&hard, &serde_json::from_str(&results.next().unwrap().unwrap()).unwrap());
        let output = child.wait_with_output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("1 of 3 instances not solved before the interrupt"));
    }

    #[test]
    fn ctrl_c_keeps_the_best_groups_so_far() {
        let sandbox = Sandbox::new();
        sandbox.build("p", &Tiles::blank_first(4, 3).spec("[[partition]]\ngroups = ['1-4', '5-8']"));
        let mut command = sandbox.command(&["tune", "p", "better", "--for=nodes", "--time-limit=1h"]);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut note = String::new();
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut note).unwrap();
        assert!(note.contains("of the best nodes so far"), "{note}");
        press_ctrl_c(&child);
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && String::from_utf8_lossy(&output.stdout).contains(" ± "));
        sandbox.json(&["build", "better.toml"]);
    }

    #[test]
    fn another_ctrl_c_ends_the_command() {
        // The cover is more than a pipe holds, and is not read, so the command cannot end by itself.
        let sandbox = Sandbox::new();
        let pairs: String = (0..200_000).map(|pair| format!("{} {}\n", 2 * pair, 2 * pair + 1)).collect();
        let mut child = start_cover(&sandbox, &pairs);
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        while child.try_wait().unwrap().is_none() {
            press_ctrl_c(&child);
        }
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
}
