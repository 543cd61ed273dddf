//! Dynamic databases give exactly the matching and the cover that brute force finds.

use crate::support::tiles::{Tiles, lines};
use crate::support::{Sandbox, rng};

/// The heaviest set of disjoint edges.
fn matching(edges: &[(u32, u64)], taken: u32) -> u64 {
    let with = |at: usize| edges[at].1 + matching(&edges[at + 1..], taken | edges[at].0);
    (0..edges.len()).filter(|&at| edges[at].0 & taken == 0).map(with).max().unwrap_or(0)
}

/// Whether `units` more can be given to tiles from `first` on so that every edge has its weight.
fn covers(edges: &[(u32, u64)], shares: &mut [u64], first: usize, units: u64) -> bool {
    if units == 0 {
        return edges.iter().all(|&(tiles, weight)| {
            (0..shares.len()).filter(|tile| tiles >> tile & 1 == 1).map(|tile| shares[tile]).sum::<u64>() >= weight
        });
    }
    (first..shares.len()).any(|tile| {
        shares[tile] += 1;
        let enough = covers(edges, shares, tile, units - 1);
        shares[tile] -= 1;
        enough
    })
}

#[test]
fn values_equal_brute_force_over_complete_tables() {
    let (sandbox, mut rng) = (Sandbox::new(), rng(8));
    for (width, height, largest) in [(3, 3, 4), (2, 4, 4), (5, 2, 3), (2, 2, 3)] {
        let (tiles, cells) = (Tiles::with_any_goal(width, height, &mut rng), width * height);
        let members = |set: u32| (1..cells as u8).filter(|tile| set >> tile & 1 == 1).collect::<Vec<_>>();
        let groups = (0..1_u32 << cells).filter(|set| set & 1 == 0 && (2..=largest).contains(&set.count_ones()));
        let tables: Vec<_> = groups.map(|set| (set, tiles.pattern_costs(&members(set), false))).collect();
        let boards: Vec<_> = (0..40).map(|_| tiles.scrambled(200, &mut rng)).collect();
        for blank in ["cell", "compressed"] {
            let truth = |board: &Vec<u8>| {
                let cell = |tile: u8| board.iter().position(|&own| own == tile).unwrap();
                let distance = |&tile: &u8| {
                    ((cell(tile) / width).abs_diff(tiles.home(tile) / width)
                        + (cell(tile) % width).abs_diff(tiles.home(tile) % width)) as u64
                };
                let edge = |(set, costs): &(u32, Vec<u16>)| {
                    let (group, free) = (members(*set), cells - set.count_ones() as usize);
                    let index = tiles.rank(&group.iter().chain(&[0]).map(|&tile| cell(tile) as u8).collect::<Vec<_>>());
                    let cost = if blank == "cell" {
                        costs[index]
                    } else {
                        *costs[index / free * free..][..free].iter().min().unwrap()
                    };
                    (*set, (u64::from(cost) - group.iter().map(distance).sum::<u64>()) / 2)
                };
                let edges: Vec<_> = tables.iter().map(edge).filter(|&(_, weight)| weight > 0).collect();
                let (manhattan, heaviest) = (members(u32::MAX).iter().map(distance).sum::<u64>(), matching(&edges, 0));
                let least = (heaviest..).find(|&units| covers(&edges, &mut vec![0; cells], 1, units)).unwrap();
                (manhattan + 2 * heaviest, manhattan + 2 * least)
            };
            let (by_matching, by_cover): (Vec<_>, Vec<_>) = boards.iter().map(truth).unzip();
            for (combine, expected) in [("matching", by_matching), ("cover", by_cover)] {
                let spec = tiles
                    .spec(&format!("[dynamic]\ngroup = {largest}\ncombine = {combine:?}\n[tables]\nblank = {blank:?}"));
                sandbox.build("h", &spec);
                assert_eq!(sandbox.numbers(&["lookup", "h"], lines(&boards), "h"), expected, "{spec}");
            }
        }
    }
}

#[test]
fn only_pairs_above_manhattan_distance_are_stored() {
    let sandbox = Sandbox::new();
    for (side, entries) in [(4, 548), (5, 1583)] {
        sandbox.build("pairs", &Tiles::blank_first(side, side).spec("[dynamic]\ngroup = 2"));
        assert_eq!(sandbox.tables("pairs")[0]["entries"], entries);
    }
    sandbox.run(&["export", "pairs"]).fails(2, &["no array"]);
}
