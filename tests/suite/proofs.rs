//! `verify --deep` accepts every sound table, and rejects one that only its hashes vouch for.

use crate::support::Sandbox;
use crate::support::forgery::{alter_table, payload};
use crate::support::tiles::Tiles;
use crate::tile_solving::heuristics;

/// Checks that a spec's database is proved, and is not once its largest table has two bytes swapped.
pub fn expect_proof_and_refutation(sandbox: &Sandbox, spec: &str) {
    sandbox.build("h", spec);
    sandbox.run(&["verify", "--deep", "h"]).ok();
    let tables = sandbox.tables("h");
    let largest = (0..tables.len()).max_by_key(|&table| tables[table]["entries"].as_u64()).unwrap();
    let table = alter_table(sandbox, "h", largest, |table| {
        let payload = payload(table);
        let other = (1..payload.len()).rev().find(|&other| payload[other] != payload[0]).unwrap();
        payload.swap(0, other);
    });
    // The hashes are right, so a plain check refuses it only if opening does.
    let opens = pdbforge_loader::Database::open(sandbox.store(), "h").is_ok();
    sandbox.run(&["verify", "h"]).fails(if opens { 0 } else { 1 }, &[]);
    sandbox.run(&["verify", "--deep", "h"]).fails(1, &[]);
    std::fs::remove_file(sandbox.store().join(format!("{table}.zst"))).unwrap();
}

#[test]
fn every_kind_of_tile_table_is_proved_and_a_swap_is_found() {
    let (sandbox, tiles) = (Sandbox::new(), Tiles::blank_last(3, 3));
    let unreachable = ["compressed\"", "region\"\nencoding = \"bit\""]
        .map(|blank| format!("[[partition]]\ngroups = [\"1-7\"]\n[tables]\nblank = \"{blank}"));
    for heuristic in heuristics(&tiles).into_iter().chain(unreachable) {
        expect_proof_and_refutation(&sandbox, &tiles.spec(&heuristic));
    }
}

#[test]
fn each_way_to_be_wrong_is_named() {
    let (sandbox, tiles) = (Sandbox::new(), Tiles::blank_first(3, 2));
    let (whole, pairs) = ("[[partition]]\ngroups = [\"1-5\"]\n[tables]\nencoding = \"byte\"", "[dynamic]\ngroup = 2");
    type Change = fn(&mut Vec<u8>);
    let faults: [(&str, Change, &str); 5] = [
        (whole, |table| *payload(table).iter_mut().find(|cost| **cost == 7).unwrap() = 9, "its cost of 7"),
        (whole, |table| *payload(table).iter_mut().find(|cost| **cost == 255).unwrap() = 9, "no moves reach"),
        (whole, |table| table.swap(48, 56), "histogram"),
        (pairs, |table| payload(table)[4] += 1, "extra moves"),
        (pairs, |table| payload(table)[..4].copy_from_slice(&[1, 2, 1, 2]), "extra moves"),
    ];
    for (heuristic, change, cause) in faults {
        sandbox.build("h", &tiles.spec(heuristic));
        let table = alter_table(&sandbox, "h", 0, change);
        sandbox.run(&["verify", "--deep", "h"]).fails(1, &[&table, cause]);
        std::fs::remove_file(sandbox.store().join(format!("{table}.zst"))).unwrap();
    }
}
