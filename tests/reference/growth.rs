use crate::support::growth::published;
use crate::support::{Sandbox, numbers};

/// `make bench ONLY=growth` has the larger spaces whole.
#[test]
fn small_spaces_have_their_counts_and_large_ones_their_first_levels() {
    let sandbox = Sandbox::new();
    let rows = published();
    assert_eq!(rows.len(), 22);
    for row in rows {
        let space = row.argument(&sandbox);
        if row.states < 50_000_000 {
            let growth = sandbox.json(&["growth", &space]).remove(0);
            assert_eq!((numbers(&growth["counts"]), &growth["complete"]), (row.counts, &true.into()), "{}", row.name);
        } else {
            let growth = sandbox.json(&["growth", &space, "--depth=5"]).remove(0);
            assert_eq!(numbers(&growth["counts"]), row.counts[..=5], "{}", row.name);
        }
    }
}
