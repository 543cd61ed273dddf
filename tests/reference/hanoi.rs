use crate::support::hanoi::{replay, split};
use crate::support::{Sandbox, numbers, shipped};
use crate::{counts, rows};

#[test]
fn every_table_has_its_hash() {
    let rows: Vec<_> = rows("reference/tables.tsv").into_iter().filter(|row| row["kind"] == "hanoi").collect();
    assert_eq!(rows.len(), 10);
    for row in rows {
        let (sandbox, disks) = (Sandbox::new(), row["pattern"].parse().unwrap());
        sandbox.build("row", &split(row["board"][..1].parse().unwrap(), disks, disks, ""));
        assert_eq!(numbers(&sandbox.tables("row")[0]["histogram"]), counts(&row["histogram"]));
        assert_eq!(sandbox.export_hash("row", 0, false), row["sha256"], "{} with {disks} disks", row["board"]);
    }
}

#[test]
fn the_standard_instances_have_the_papers_values_and_lengths() {
    let (sandbox, fifteen) = (Sandbox::new(), "1".repeat(15));
    let mut values = sandbox.numbers(&["lookup", &shipped("hanoi-15"), "--baseline", "infinite-peg"], &fifteen, "h");
    for largest in 12..=14 {
        sandbox.build("h", &split(4, 15, largest, ""));
        values.extend(sandbox.numbers(&["lookup", "h"], &fifteen, "h"));
    }
    values.extend(sandbox.numbers(&["lookup", &shipped("hanoi-15")], &fifteen, "h"));
    assert_eq!(values, [29, 86, 100, 114, 114]);
    for (disks, length) in [(15, 129), (16, 161)] {
        let result = sandbox
            .feed(&["solve", &shipped(&format!("hanoi-{disks}")), "--json"], "1".repeat(disks))
            .ok()
            .objects()
            .remove(0);
        assert_eq!(result["length"], length);
        replay(4, &"1".repeat(disks), &result);
    }
}
