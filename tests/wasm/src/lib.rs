//! Opens every database of the frozen store through the core alone, and writes `values.tsv` afresh
//! from its names and states. `.ci/wasm` runs it under node, and compares the two.

use std::error::Error;
use std::ffi::{CString, c_char};

use pdbforge_core::format::{Lock, Manifest};
use pdbforge_core::{Database, ErrorKind, Table};

/// Each file's name and bytes.
const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
const VALUES: &str = include_str!("../../../crates/loader/tests/values.tsv");

fn file(wanted: &str) -> pdbforge_core::Result<&'static [u8]> {
    match FILES.iter().find(|(name, _)| *name == wanted) {
        Some((_, bytes)) => Ok(bytes),
        None => Err(pdbforge_core::Error::new(ErrorKind::Missing, format!("there is no file {wanted}"))),
    }
}

fn open(name: &str) -> pdbforge_core::Result<Database> {
    let id = Lock::parse(file(&format!("{name}.lock"))?)?.current();
    let manifest = Manifest::parse(file(&format!("{id}.manifest"))?, id)?;
    Database::new(&manifest, |table| Table::from_bytes(file(&format!("{table}.zst"))?, table))
}

fn computed_values() -> Result<String, Box<dyn Error>> {
    let mut text = String::from("name\tid\tstate\tvalue\n");
    for row in VALUES.lines().skip(1) {
        let fields: Vec<&str> = row.split('\t').collect();
        let [name, _id, state, _value] = fields[..] else {
            return Err(format!("{row:?} needs four fields").into());
        };
        let database = open(name).map_err(|error| format!("{name}: {error}"))?;
        let bytes: Vec<u8> = state.split(' ').map(str::parse).collect::<Result<_, _>>()?;
        text += &format!("{name}\t{:.12}\t{state}\t{}\n", database.id(), database.estimate(&bytes)?);
    }
    Ok(text)
}

/// The rows, or the first error, as text that ends in a zero byte.
#[expect(unsafe_code, reason = "node finds the function by its name")]
#[unsafe(no_mangle)]
pub extern "C" fn values() -> *const c_char {
    let text = computed_values().unwrap_or_else(|error| format!("error: {error}\n"));
    CString::new(text).unwrap_or_default().into_raw()
}
