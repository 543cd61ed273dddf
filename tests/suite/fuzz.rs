//! Seeded mutations of every kind of input, none of which may cause a panic. `FUZZ_ROUNDS` makes it longer.

use pdbforge_loader::{Database, Options};
use rand::Rng;
use rand::seq::IndexedRandom;

use crate::support::forgery::{alter_manifest, alter_table};
use crate::support::permutation::Plain;
use crate::support::tiles::Tiles;
use crate::support::{Sandbox, graphs, hanoi, rng, shipped};
use crate::tile_solving::heuristics;

pub fn rounds() -> usize {
    std::env::var("FUZZ_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap())
}

pub fn mutated(bytes: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    let words = [
        "0",
        "1",
        "2",
        "9",
        "63",
        "64",
        "255",
        "-1",
        "4294967296",
        "99999999999999999999",
        "\n",
        " ",
        ",",
        "\"",
        "[",
        "]",
        "é",
        "-",
        "\t",
        "/",
        "x",
    ];
    let mut bytes = bytes.to_vec();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=bytes.len());
        let end = bytes.len().min(start + rng.random_range(0..3));
        let from = rng.random_range(0..=bytes.len());
        let piece = match rng.random_range(0..5) {
            0 => vec![rng.random()],
            1 => Vec::new(),
            2 => bytes[from..bytes.len().min(from + 20)].to_vec(),
            _ => words.choose(rng).unwrap().as_bytes().to_vec(),
        };
        bytes.splice(start..end, piece);
    }
    bytes
}

/// A spec of each kind and method, and an instance of its problem.
fn samples() -> Vec<(String, &'static str)> {
    let tiles = Tiles::blank_first(3, 3);
    let hanoi = [hanoi::split(4, 9, 6, "merge = 1"), hanoi::spec(5, 9, "[dynamic]\nsizes = [4, 3, 2]")]
        .map(|spec| (spec, "id state\n1 012301230 7\n1,1,1,1,1,1,1,1,1"));
    let others = [
        (graphs::spec("{ model = 'delaunay', vertices = 9 }", 4, "dynamic"), "all\nall but 1, 2\n3 4 \"5\""),
        (Plain::pancakes(5, 2).spec(&[&[0, 1, 2], &[3, 4]]), "Title\n1. m1 m2' m3^2\no0: 2+1 -1 3 4 5"),
        (std::fs::read_to_string(shipped("pocket-cube")).unwrap().replace("all", "URF-ULB"), "R U' F2"),
    ];
    heuristics(&tiles)
        .iter()
        .map(|heuristic| (tiles.spec(heuristic), "Title\n7 1 2 0 3 4 5 6 7 8 : 2\n3x3\n3,1,2\n,4,5\n6,7,8\n102345678"))
        .chain(hanoi)
        .chain(others)
        .collect()
}

fn exercise(database: &Database) {
    if let Ok(heuristic) = database.tiles() {
        for board in pdbforge_solve::tiles::random_boards(heuristic.puzzle(), 1).take(3) {
            let mut tracker = heuristic.track(&board);
            for turn in 0..24 {
                tracker.slide(pdbforge_loader::tiles::Direction::ALL[turn * turn / 3 % 4]);
            }
        }
    }
    drop((
        database.estimate(&[2; 9]),
        database.estimate(&vec![1; database.goal().len()]),
        database.estimate(&database.goal()),
    ));
}

#[test]
fn specs_and_instances() {
    let (sandbox, samples, mut rng) = (Sandbox::new(), samples(), rng(11));
    for _ in 0..rounds() {
        let (spec, instances) = samples.choose(&mut rng).unwrap();
        sandbox.write("mutant.toml", mutated(spec.as_bytes(), &mut rng));
        assert!(matches!(sandbox.run(&["plan", "mutant.toml"]).status, Some(0 | 2)));
        sandbox.write("sound.toml", spec);
        let batch: Vec<u8> = (0..50)
            .flat_map(|_| [mutated(instances.as_bytes(), &mut rng), vec![b'\n']].concat())
            .filter(|&byte| byte != 0)
            .collect();
        assert!(matches!(sandbox.feed(&["lookup", "sound.toml"], batch).status, Some(0 | 2)));
    }
}

#[test]
fn tables_and_manifests_whose_hashes_are_right() {
    let (sandbox, samples, mut rng) = (Sandbox::new(), samples(), rng(12));
    for round in 0..rounds() {
        sandbox.build("h", &samples.choose(&mut rng).unwrap().0);
        let lock = std::fs::read(sandbox.path("artifacts/h.lock")).unwrap();
        let open = || Options::new().in_memory(true).open(sandbox.store(), "h").iter().for_each(exercise);
        for _ in 0..20 {
            alter_manifest(&sandbox, "h", |text| mutated(text.as_bytes(), &mut rng));
            open();
            sandbox.write("artifacts/h.lock", &lock);
        }
        alter_table(&sandbox, "h", 0, |table| {
            let described = 48 + 8 * usize::from(table[40]);
            let range = [8..48, described..described + 16, 4096..table.len()][round % 3].clone();
            (0..rng.random_range(1..3)).for_each(|_| {
                table[rng.random_range(range.clone())] = *[0, 1, 2, 3, 4, 8, 16, 255].choose(&mut rng).unwrap()
            });
        });
        open();
        for command in [&["info", "h"][..], &["verify", "--deep", "h"], &["export", "h", "--table", "0"]] {
            assert!(sandbox.run(command).status.is_some());
        }
        std::fs::remove_dir_all(sandbox.store()).unwrap();
    }
}

#[test]
fn published_indexes_and_lock_files() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(13));
    sandbox.build("mine", &samples()[0].0);
    sandbox.json(&["publish", "site"]);
    for file in ["site/index.txt", "site/mine.lock"] {
        let sound = std::fs::read(sandbox.path(file)).unwrap();
        for _ in 0..rounds() / 2 {
            sandbox.write(file, mutated(&sound, &mut rng));
            assert!(sandbox.run(&["fetch", "site"]).status.is_some());
        }
        sandbox.write(file, sound);
    }
    assert_eq!(sandbox.json(&["verify"]).len(), 1);
}

#[test]
fn graph_files() {
    let (forms, mut rng) = (crate::graph_files::forms(), rng(14));
    for round in 0..20 * rounds() {
        let (name, text) = forms.choose(&mut rng).unwrap();
        let reader =
            pdbforge_solve::vertex_cover::GraphReader::new().file_name(name.as_ref()).complement(round % 50 == 0);
        if let Ok(file) = reader.read(&mutated(text.as_bytes(), &mut rng)) {
            assert!(file.graph.vertices() as u64 <= file.vertices);
        }
    }
}
