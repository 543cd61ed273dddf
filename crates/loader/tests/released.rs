//! The stores that the releases published, with every kind, mapping and encoding of their formats. They are never
//! regenerated: every later release must open them and give these values. A new format adds a new one.

use std::collections::BTreeSet;

use pdbforge_loader::Options;

/// Checks each row of a store's values, and gives the kinds and the encodings that it has met.
fn check(store: &str, values: &str) -> (BTreeSet<String>, BTreeSet<u32>) {
    let mut kinds = BTreeSet::new();
    let mut encodings = BTreeSet::new();
    for row in values.lines().skip(1) {
        let [name, id, state, value] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let database = Options::new().in_memory(true).open(store, name).unwrap();
        let state: Vec<u8> = state.split(' ').map(|byte| byte.parse().unwrap()).collect();
        assert!(database.id().to_string().starts_with(id), "{row}");
        assert_eq!(database.estimate(&state).unwrap().to_string(), value, "{row}");
        kinds.insert(database.kind().to_owned());
        encodings.extend(database.tables().iter().map(|table| table.entry_bits()));
    }
    (kinds, encodings)
}

#[test]
fn every_database_of_format_1_has_its_id_and_its_values() {
    let (kinds, encodings) = check("tests/store", include_str!("values.tsv"));
    assert_eq!((kinds.len(), encodings), (4, [1, 4, 8, 16].into()));
}

#[test]
fn every_database_of_format_2_has_its_id_and_its_values() {
    let (_, encodings) = check("tests/store-2", include_str!("values-2.tsv"));
    assert_eq!(encodings, [2, 4, 8, 16].into());
}

#[test]
fn every_database_of_format_3_has_its_id_and_its_values() {
    let (kinds, encodings) = check("tests/store-3", include_str!("values-3.tsv"));
    assert_eq!((kinds.len(), encodings), (3, [2, 4, 8, 16].into()));
}
