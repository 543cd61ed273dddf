//! Tile tables equal a plain BFS, whatever the board, goal, mapping, encoding, kernel or thread count.

use rand::Rng;
use rand::seq::IndexedRandom;

use crate::support::tiles::{Tiles, lines};
use crate::support::{Run, Sandbox, costs, histogram, numbers, rng};

fn spec(tiles: &Tiles, group: &[u8], [mapping, blank, cost, encoding]: [&str; 4]) -> String {
    let tables = format!("mapping = \"{mapping}\"\nblank = \"{blank}\"\ncost = \"{cost}\"\nencoding = \"{encoding}\"");
    tiles.spec(&format!("[[partition]]\ngroups = [{group:?}]\n[tables]\n{tables}"))
}

/// Builds a table in each of these forms, and compares its export and its histogram with the truth.
fn check(tiles: &Tiles, group: &[u8], cost: &str, forms: &[[&str; 3]]) {
    let (sandbox, by_cell) = (Sandbox::new(), tiles.pattern_costs(group, cost == "all"));
    for &[mapping, blank, encoding] in forms {
        let spec = spec(tiles, group, [mapping, blank, cost, encoding]);
        sandbox.build("table", &spec);
        let compact = if blank == "compressed" { tiles.compress(group.len(), &by_cell) } else { by_cell.clone() };
        let info = sandbox.tables("table").remove(0);
        if blank != "region" {
            assert_eq!(numbers(&info["histogram"]), histogram(&compact), "{spec}");
        }
        let digits = group.len() + usize::from(blank != "compressed");
        let truth = if mapping == "sparse" { tiles.spread(digits, &compact) } else { compact };
        assert!(costs(&sandbox.export("table", 0), info["encoding"] == "word") == truth, "{spec}");
    }
}

#[test]
fn random_patterns_equal_plain_bfs() {
    let mut rng = rng(1);
    for round in 0..60 {
        let (width, height) = if round < 49 {
            (2 + round % 7, 2 + round / 7)
        } else {
            (rng.random_range(2..=4), rng.random_range(2..=4))
        };
        let (tiles, cells) = (Tiles::with_any_goal(width, height, &mut rng), width * height);
        let fits = |size: &usize| (0..=*size).map(|placed| cells - placed).product::<usize>() < 400_000;
        let size = (1..cells).take_while(fits).last().unwrap().saturating_sub(rng.random_range(0..2)).max(1);
        let mut group: Vec<u8> =
            (1..cells as u8).collect::<Vec<_>>().choose_multiple(&mut rng, size).copied().collect();
        group.sort_unstable();
        let mut mapping = || if cells.pow(size as u32 + 1) < 1_100_000 && rng.random() { "sparse" } else { "compact" };
        let wide = ["auto", "word", "byte"][round % 3];
        let forms = [
            [mapping(), "compressed", "auto"],
            [mapping(), "compressed", wide],
            [mapping(), "cell", wide],
            [mapping(), "cell", "bit"],
        ];
        check(
            &tiles,
            &group,
            "pattern",
            &[&forms[..], &[[mapping(), "region", wide], [mapping(), "region", "bit"]]].concat(),
        );
        check(&tiles, &group, "all", &[forms[0], [mapping(), "cell", "auto"], forms[3]]);
    }
}

#[test]
fn whole_puzzles_and_patterns_of_many_lanes_equal_plain_bfs() {
    let forms = [["compact", "compressed", "auto"], ["compact", "cell", "bit"], ["compact", "region", "auto"]];
    for (width, height, size) in [(2, 2, 3), (3, 2, 5), (2, 4, 7), (3, 3, 7), (3, 3, 8), (5, 2, 9), (4, 3, 6)] {
        check(&Tiles::blank_last(width, height), &(1..=size).collect::<Vec<_>>(), "pattern", &forms);
    }
}

#[test]
fn exports_have_the_reference_hashes() {
    let sandbox = Sandbox::new();
    for encoding in ["nibble", "byte", "word"] {
        sandbox.build(
            "six",
            &spec(&Tiles::blank_first(4, 4), &[3, 6, 7, 10, 11, 15], ["compact", "compressed", "pattern", encoding]),
        );
        let hash = sandbox.export_hash("six", 0, encoding == "word");
        assert_eq!(hash, "be1824c7ed5e63ffac6b742ac3f567f161ddc4060e0100c0e37ce99e864ab225");
    }
}

#[test]
fn auto_takes_the_narrowest_encoding_and_gives_its_table() {
    let (sandbox, tiles) = (Sandbox::new(), Tiles::blank_first(5, 2));
    for (group, narrowest) in [(&[1, 2, 3][..], "nibble"), (&[1, 2, 3, 4, 5, 6, 7, 8, 9], "byte")] {
        let named = sandbox.build("named", &spec(&tiles, group, ["compact", "compressed", "pattern", narrowest]));
        let auto = sandbox.build("auto", &spec(&tiles, group, ["compact", "compressed", "pattern", "auto"]));
        assert_eq!((&auto["id"], auto["built"].as_u64()), (&named["id"], Some(0)));
    }
}

#[test]
fn sparse_and_compact_tables_give_the_same_lookups() {
    let (sandbox, tiles, mut rng) = (Sandbox::new(), Tiles::blank_last(4, 4), rng(2));
    let boards = lines(&(0..500).map(|_| tiles.scrambled(300, &mut rng)).collect::<Vec<_>>());
    let [compact, sparse] = ["compact", "sparse"].map(|mapping| {
        let partition = "[[partition]]\ngroups = [\"1-5\", \"6-10\", \"11-14\"]\nreflect = true";
        sandbox.build(mapping, &tiles.spec(&format!("{partition}\n[tables]\nmapping = \"{mapping}\"")));
        sandbox.numbers(&["lookup", mapping], &boards, "h")
    });
    assert_eq!((compact.len(), compact), (500, sparse));
}

#[test]
fn an_id_is_the_same_on_any_threads_and_kernel_and_is_the_hash_of_the_content() {
    let sandbox = Sandbox::new();
    let partitions =
        "[[partition]]\ngroups = [\"1-4\", \"5-10\"]\n[[partition]]\ngroups = [\"2-8\"]\n[tables]\nencoding = \"word\"";
    let id = sandbox.build("ids", &Tiles::blank_first(4, 3).spec(partitions))["id"].clone();
    for (threads, kernel) in [("1", "portable"), ("2", "avx2"), ("7", "avx512"), ("7", "portable"), ("1", "auto")] {
        let mut command = sandbox.command(&["build", "ids.toml", "--force", "--json", "--threads", threads]);
        let run = Run::of(command.env("PDBFORGE_KERNEL", kernel), b"");
        if kernel.starts_with("avx") && run.stderr.contains("this processor runs") {
            continue;
        }
        let built = run.ok().objects().remove(0);
        assert_eq!((&built["id"], built["built"].as_u64()), (&id, Some(3)), "{threads} threads, {kernel}");
    }
    for table in sandbox.tables("ids") {
        let content =
            zstd::decode_all(std::fs::File::open(sandbox.path(table["path"].as_str().unwrap())).unwrap()).unwrap();
        assert_eq!(
            (blake3::hash(&content).to_string().as_str(), Some(content.len() as u64)),
            (table["id"].as_str().unwrap(), table["bytes"].as_u64())
        );
    }
}
