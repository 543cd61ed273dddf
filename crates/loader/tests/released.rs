//! The store that release 0.1.0 published, with every kind, mapping and encoding. It is never
//! regenerated: every later release must open it and give these values. A new format adds a new one.

use std::collections::BTreeSet;

use pdbforge_loader::Options;

#[test]
fn every_database_has_its_id_and_its_values() {
    let (mut kinds, mut encodings) = (BTreeSet::new(), BTreeSet::new());
    for row in include_str!("values.tsv").lines().skip(1) {
        let [name, id, state, value] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let database = Options::new().in_memory(true).open("tests/store", name).unwrap();
        let state: Vec<u8> = state.split(' ').map(|byte| byte.parse().unwrap()).collect();
        assert!(database.id().to_string().starts_with(id), "{row}");
        assert_eq!(database.estimate(&state).unwrap().to_string(), value, "{row}");
        kinds.insert(database.kind().to_owned());
        encodings.extend(database.tables().iter().map(|table| table.entry_bits()));
    }
    assert_eq!((kinds.len(), encodings.len()), (4, 4));
}
