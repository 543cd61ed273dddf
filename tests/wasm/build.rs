//! Lists the frozen store's files for the module to embed, since WebAssembly can read none.

use std::path::Path;
use std::{env, fs};

const STORE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../crates/loader/tests/store");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut list = String::new();
    for entry in fs::read_dir(STORE)? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            list += &format!("({:?}, include_bytes!({:?})),\n", entry.file_name(), entry.path());
        }
    }
    fs::write(Path::new(&env::var("OUT_DIR")?).join("files.rs"), format!("&[{list}]"))?;
    println!("cargo::rerun-if-changed={STORE}");
    Ok(())
}
