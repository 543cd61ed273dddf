//! The GPU expands exactly the nodes that the processor does.

use std::sync::Arc;

use pdbforge_gpu::Gpu;
use pdbforge_loader::Database;
use pdbforge_search::{Device, with_device};
use pdbforge_solve::problem::{Error, Method};
use pdbforge_solve::tiles::Guide;
use pdbforge_solve::{Effort, Given, Request};
use rand::Rng;
use rand::seq::SliceRandom;

use crate::support::tiles::Tiles;
use crate::support::{Sandbox, rng};

/// A board is compared if its search has about so many nodes.
const NODES: std::ops::Range<u64> = 20_000..300_000;

fn open(settings: &str) -> Arc<Gpu> {
    Arc::new(Gpu::with_settings(&format!("least-nodes=0,{settings}")).unwrap())
}

fn build(sandbox: &Sandbox, spec: &str) -> Database {
    sandbox.build("tested", spec);
    sandbox.open("tested")
}

/// Scrambles until a search has a fit size, and then compares each iteration of it, and the solution.
fn compare(gpu: &Arc<Gpu>, tiles: &Tiles, spec: &str, rng: &mut impl Rng) {
    let sandbox = Sandbox::new();
    let database = build(&sandbox, spec);
    let heuristic = database.tiles().unwrap();
    let guide = Guide::Database(heuristic);
    let walked = Effort::new(1).without_lanes();
    let on_gpu = with_device(Effort::new(1), gpu.clone());

    let (board, solved) = (0..2000)
        .find_map(|attempt| {
            let board = heuristic.puzzle().board(&tiles.scrambled(30 + attempt % 200, rng)).unwrap();
            let solved = guide.solve(&board, &walked.clone().node_limit(3 * NODES.end));
            let is_fit = solved.moves.is_some() && NODES.contains(&solved.expanded);
            let before_last = guide.solve(&board, &walked.clone().bound_limit(solved.lower_bound.min(solved.h + 14)));
            (is_fit && before_last.expanded > NODES.start / 2).then_some((board, solved))
        })
        .unwrap_or_else(|| panic!("no board is hard enough for {spec}"));

    let before = gpu.expanded();
    for bound in (solved.h..=solved.lower_bound).rev().step_by(2) {
        let [theirs, ours] = [&walked, &on_gpu].map(|effort| guide.solve(&board, &effort.clone().bound_limit(bound)));
        assert_eq!(gpu.failure(), None, "{spec}");
        assert_eq!((ours.expanded, ours.lower_bound), (theirs.expanded, theirs.lower_bound), "bound {bound}: {spec}");
    }
    assert!(gpu.expanded() > before + 1000, "the GPU was hardly used for {spec}");
    assert_eq!(guide.solve(&board, &on_gpu).moves, solved.moves, "{spec}");
}

/// Partitions of some of the tiles, in groups of up to `largest`.
fn partitions(tiles: &Tiles, counts_all: bool, largest: usize, rng: &mut impl Rng) -> String {
    let blank = tiles.home(0);
    let can_reflect = tiles.width == tiles.height && blank / tiles.width == blank % tiles.width;
    let mut text = String::new();
    for _ in 0..rng.random_range(1..=2) {
        let mut left: Vec<usize> = (1..tiles.goal.len()).collect();
        left.shuffle(rng);
        let mut groups = Vec::new();
        while left.len() >= largest && groups.len() < if counts_all { 1 } else { 4 } {
            groups.push(left.split_off(left.len() - rng.random_range(largest - 1..=largest)));
        }
        text += &format!("[[partition]]\ngroups = {groups:?}\nreflect = {can_reflect}\n");
    }
    text
}

#[test]
fn every_form_of_table_on_any_board_and_goal() {
    let gpu = open("batch=1024");
    let mut rng = rng(31);
    let mut sizes = [(4, 4), (5, 3), (5, 5), (2, 7), (3, 4), (6, 6), (8, 8)].into_iter().cycle();
    for (cost, blank) in
        [("pattern", "compressed"), ("pattern", "region"), ("pattern", "cell"), ("all", "compressed"), ("all", "cell")]
    {
        for encoding in ["nibble", "byte", "word", "bit"] {
            // A nibble cannot hold the cost of every move, and a bit needs a consistent table.
            if (cost, encoding) == ("all", "nibble") || (blank, encoding) == ("compressed", "bit") {
                continue;
            }
            for mapping in ["compact", "sparse"] {
                let (width, height) = if cost == "all" { (4, 3) } else { sizes.next().unwrap() };
                let tiles = match rng.random_range(0..3) {
                    0 => Tiles::blank_first(width, height),
                    1 => Tiles::blank_last(width, height),
                    _ => Tiles::with_any_goal(width, height, &mut rng),
                };
                let groups = partitions(&tiles, cost == "all", if width * height > 25 { 3 } else { 4 }, &mut rng);
                let form =
                    format!("cost = '{cost}'\nblank = '{blank}'\nencoding = '{encoding}'\nmapping = '{mapping}'");
                compare(&gpu, &tiles, &tiles.spec(&format!("{groups}[tables]\n{form}")), &mut rng);
            }
        }
    }
}

#[test]
fn nibbles_of_every_move() {
    let tiles = Tiles::blank_first(3, 3);
    let spec = tiles.spec("[[partition]]\ngroups = [[1]]\n[tables]\ncost = 'all'\nencoding = 'nibble'");
    compare(&open(""), &tiles, &spec, &mut rng(1));
}

fn fifteen(tables: &str) -> (Tiles, String) {
    let tiles = Tiles::blank_first(4, 4);
    let spec =
        tiles.spec(&format!("[[partition]]\ngroups = ['1-5', '6-10', '11-15']\nreflect = true\n[tables]\n{tables}"));
    (tiles, spec)
}

#[test]
fn tables_that_span_bindings_with_addresses_of_either_width() {
    // Each table has half a megabyte.
    let (tiles, spec) = fifteen("encoding = 'byte'");
    compare(&open("binding=262144"), &tiles, &spec, &mut rng(2));
    let (tiles, spec) = fifteen("blank = 'region'");
    compare(&open("binding=262144,address-bits=64"), &tiles, &spec, &mut rng(3));
}

#[test]
fn a_stack_that_is_nearly_full() {
    // About 3,000 of its nodes are a reserve, and a whole batch could have 16,384 children.
    let gpu = open("stack=3400,batch=4096");
    let (tiles, spec) = fifteen("");
    compare(&gpu, &tiles, &spec, &mut rng(4));
    assert!((250..=3400).contains(&gpu.peak_nodes()), "{}", gpu.peak_nodes());
}

#[test]
fn a_lost_device_gives_an_error_and_no_false_bound() {
    let sandbox = Sandbox::new();
    let database = build(&sandbox, &fifteen("").1);
    let request = Request::new(database.as_ref(), Given::Text("15 14 0 4 11 1 6 13 7 5 8 9 3 2 10 12"));
    let gpu = open("");
    let effort = with_device(Effort::new(1), gpu.clone());
    let error = std::thread::scope(|scope| {
        let search = scope.spawn(|| request.solve(&Method::new(), &effort));
        while gpu.expanded() < 20_000 && !search.is_finished() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        gpu.lose();
        search.join().unwrap().unwrap_err()
    });
    let Error::Device(message) = error else { panic!("{error}") };
    let bound: u32 = message.rsplit(' ').nth(1).unwrap().parse().unwrap();
    let proved = request.solve(&Method::new(), &Effort::new(1).bound_limit(bound)).unwrap();
    assert!(proved.expanded < 2 * gpu.expanded() + 100_000, "{message}");
    assert!(matches!(request.solve(&Method::new(), &effort), Err(Error::Device(_))));
}
