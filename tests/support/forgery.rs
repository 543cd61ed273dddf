//! Stores whose hashes are right and whose content is not.

use std::fs;

use super::Sandbox;

/// Changes a database's table, gives it and the database their new ids, and returns the table's.
pub fn alter_table(sandbox: &Sandbox, name: &str, number: usize, change: impl FnOnce(&mut Vec<u8>)) -> String {
    let old = sandbox.tables(name)[number]["id"].as_str().unwrap().to_owned();
    let mut table = zstd::decode_all(&fs::read(sandbox.store().join(format!("{old}.zst"))).unwrap()[..]).unwrap();
    change(&mut table);
    let new = blake3::hash(&table).to_string();
    sandbox.write(&format!("artifacts/{new}.zst"), zstd::encode_all(&table[..], 1).unwrap());
    alter_manifest(sandbox, name, |text| text.replace(&old, &new).into());
    new
}

pub fn alter_manifest(sandbox: &Sandbox, name: &str, change: impl FnOnce(String) -> Vec<u8>) {
    let lock = fs::read_to_string(sandbox.store().join(format!("{name}.lock"))).unwrap();
    let manifest = change(
        fs::read_to_string(sandbox.store().join(format!("{}.manifest", lock.split_whitespace().nth(3).unwrap())))
            .unwrap(),
    );
    let id = blake3::hash(&manifest);
    sandbox.write(&format!("artifacts/{id}.manifest"), manifest);
    sandbox.write(&format!("artifacts/{name}.lock"), format!("pdbforge-lock 1\ncurrent {id}\n"));
}

/// A table's payload, without the zeros after it.
pub fn payload(table: &mut [u8]) -> &mut [u8] {
    let (offset, end) = (u64::from_le_bytes(table[24..32].try_into().unwrap()) as usize, table.len() - 8);
    &mut table[offset..end]
}
