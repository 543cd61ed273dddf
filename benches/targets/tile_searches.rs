use std::time::Instant;

use pdbforge_loader::tiles::{Direction, Heuristic};
use rand::seq::IndexedRandom;

use crate::measure::Target::{self, AtMost};
use crate::measure::{median, once, report, shipped_text};
use crate::support::tiles::{Tiles, lines, published};
use crate::support::{Sandbox, rng};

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
        let made = walk.iter().filter(|&&die| tracker.slide(direction(die, tracker.value())).is_some()).count();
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
    report("  beside a hand-written array lookup", ours / theirs, "times", AtMost(1.0));
}

fn rank<const TILES: usize>(cells: &[u8]) -> usize {
    let digit = |at: usize| usize::from(cells[at]) - cells[..at].iter().filter(|&&earlier| earlier < cells[at]).count();
    (0..TILES).fold(0, |rank, at| rank * (16 - at) + digit(at))
}
