use std::fs::File;
use std::process::Command;
use std::time::Instant;

use pdbforge_loader::tiles::{Direction, Heuristic};
use rand::seq::IndexedRandom;

use crate::measure::Target::{self, AtLeast, AtMost};
use crate::measure::{median, once, peer, report, shipped_text};
use crate::support::tiles::{Tiles, lines, published};
use crate::support::{Sandbox, joined, rng};

const PARTITION: [[u8; 6]; 4] =
    [[1, 5, 6, 10, 11, 12], [2, 3, 4, 7, 8, 9], [13, 14, 18, 19, 23, 24], [15, 16, 17, 20, 21, 22]];

pub fn run() {
    let sandbox = Sandbox::new();
    sandbox.build("fifteen", &shipped_text("fifteen-7-8").replace("reflect = true", ""));
    beside_a_bare_array(&sandbox, sandbox.open("fifteen").tiles().unwrap());

    let Some(korf) = published("korf100") else {
        return println!("  (the published boards are not at hand)");
    };
    sandbox.write("korf100.txt", lines(korf.iter().map(|(board, _)| board)));
    sandbox.build("fifteen", &shipped_text("fifteen-7-8"));
    let cost = median(|| once(&mut sandbox.command(&["solve", "fifteen", "korf100.txt", "--threads", "1"])));
    report("Korf's 100 with 7-8, unpacked, on one thread", cost.seconds, "s", AtMost(0.5));
    twenty_four(&sandbox, &published("korf-felner50").unwrap());
}

fn twenty_four(sandbox: &Sandbox, boards: &[(Vec<u8>, u64)]) {
    let four = [38, 40, 25, 32].map(|number| &boards[number - 1]);
    sandbox.build("static", &shipped_text("twenty-four-zero-aware"));
    sandbox.open("static");
    let ours = ["1", "2"].map(|threads| {
        let start = Instant::now();
        let lengths =
            sandbox.numbers(&["solve", "static", "--threads", threads], lines(four.map(|(board, _)| board)), "length");
        let seconds = start.elapsed().as_secs_f64();
        assert_eq!(lengths, four.map(|&(_, length)| length));
        report(
            &format!("boards 38, 40, 25 and 32, zero-aware 6-6-6-6, --threads {threads}"),
            seconds,
            "s",
            Target::None,
        );
        seconds
    });
    report("  two threads are faster than one by", ours[0] / ours[1], "times", Target::None);
    if let (Some(pdbsearch), Some(automaton)) = (peer("PDBSEARCH"), peer("PDBSEARCH_AUTOMATON")) {
        let tables = std::env::var_os("PDBSEARCH_TABLES").map_or_else(|| sandbox.path(""), Into::into);
        let mirror = |tile: &u8| tile % 5 * 5 + tile / 5;
        let catalogue = [PARTITION, PARTITION.map(|group| group.each_ref().map(mirror))];
        sandbox.write(
            "peer.cat",
            joined(catalogue.map(|groups| groups.map(|group| format!("0,{}\n", joined(group, ","))).concat()), "\n"),
        );
        let search = |boards: String| {
            sandbox.write("peer.txt", boards.replace(' ', ","));
            let mut command = Command::new(&pdbsearch);
            command.args(["-j2", "-d"]).arg(&tables).arg("-m").arg(&automaton).arg(sandbox.path("peer.cat"));
            once(command.stdin(File::open(sandbox.path("peer.txt")).unwrap())).seconds
        };
        // With no board to solve, it only makes its tables.
        search(String::new());
        let theirs = search(lines(four.map(|(board, _)| board)));
        report("24puzzle's pdbsearch, with its automaton, on one thread", theirs, "s", Target::None);
        report("  on one thread we are faster by", theirs / ours[0], "times", Target::None);
    }

    sandbox.build("dynamic", &shipped_text("twenty-four-triples"));
    let result =
        sandbox.feed(&["solve", "dynamic", "--threads", "1", "--json"], lines([&boards[0].0])).ok().objects().remove(0);
    assert_eq!(result["length"], 95);
    let [generated, seconds] = ["generated", "seconds"].map(|field| result[field].as_f64().unwrap());
    report("board 1 with the cover of triples, on one thread", seconds, "s", Target::None);
    report("  nodes generated in a second", generated / seconds / 1e6, "M", AtLeast(3.0));
}

/// Times the tracker beside what a solver's author would write for exported arrays: rank the moved
/// tile's group, and index. As in a search, each move depends on the value before it.
fn beside_a_bare_array(sandbox: &Sandbox, heuristic: &Heuristic) {
    let (tiles, puzzle, mut rng) = (Tiles::blank_first(4, 4), heuristic.puzzle(), rng(1));
    let (arrays, start) =
        ([0, 1].map(|table| sandbox.export("fifteen", table)), puzzle.board(&tiles.scrambled(200, &mut rng)).unwrap());
    let dice: Vec<usize> = (0..4_000_000).map(|_| *[0, 1, 2, 3].choose(&mut rng).unwrap()).collect();
    let direction = |die: usize, value: u32| Direction::ALL[(die + value as usize / 2) % 4];

    let (clock, mut tracker, mut tracked) = (Instant::now(), heuristic.track(&start), 0_u64);
    for walk in dice.chunks(64) {
        let made = walk.iter().filter(|&&die| tracker.advance(direction(die, tracker.value())).is_some()).count();
        tracked += u64::from(tracker.value());
        (0..made).for_each(|_| tracker.undo());
    }
    let ours = clock.elapsed().as_secs_f64();

    let (clock, mut by_hand) = (Instant::now(), 0_u64);
    for walk in dice.chunks(64) {
        let (mut board, mut cells) = (start.clone(), [0; 16]);
        (0..).zip(board.tiles()).for_each(|(cell, &tile)| cells[usize::from(tile)] = cell);
        let look_up = |group: usize, cells: &[u8; 16]| {
            u32::from(arrays[group][if group == 0 { rank::<7>(&cells[1..]) } else { rank::<8>(&cells[8..]) }])
        };
        let mut values = [0, 1].map(|group| look_up(group, &cells));
        for &die in walk {
            let blank = board.blank();
            if let Some(tile) = board.slide(puzzle, direction(die, values[0] + values[1])).map(usize::from) {
                cells[tile] = blank;
                values[tile / 8] = look_up(tile / 8, &cells);
            }
        }
        by_hand += u64::from(values[0] + values[1]);
    }
    let theirs = clock.elapsed().as_secs_f64();
    assert_eq!(tracked, by_hand);
    report("a move and its undoing by the tracker, 7-8", ours * 1e9 / dice.len() as f64, "ns", Target::None);
    report("  beside a hand-written array lookup", ours / theirs, "times", Target::None);
}

fn rank<const TILES: usize>(cells: &[u8]) -> usize {
    let digit = |at: usize| usize::from(cells[at]) - cells[..at].iter().filter(|&&earlier| earlier < cells[at]).count();
    (0..TILES).fold(0, |rank, at| rank * (16 - at) + digit(at))
}
