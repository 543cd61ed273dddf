//! Gives libFuzzer's inputs to the parser that `PARSER` names. `fuzz/run` is the way to start it.
//!
//! Without the feature `libfuzzer`, it gives that parser the files that its arguments name, for a debugger.
#![cfg_attr(feature = "libfuzzer", no_main)]

mod databases;
mod private;
mod replies;
mod texts;

use std::sync::LazyLock;

type Parser = fn(&[u8]);

static PARSER: LazyLock<Parser> = LazyLock::new(|| match std::env::var("PARSER").unwrap_or_default().as_str() {
    "manifest" => databases::manifest,
    "table" => databases::table,
    "boards" => |bytes| texts::instances(&["eight-4-4", "tiles-oblong"], bytes),
    "disks-and-vertices" => |bytes| texts::instances(&["hanoi-4-2", "cover-static-named", "cover-dynamic"], bytes),
    "scrambles" => |bytes| texts::instances(&["burnt-pancakes", "cube-flips", "pieces-alike"], bytes),
    "stickers" => texts::stickers,
    "spec" => texts::spec,
    "graph" => texts::graph,
    "definition" => texts::definition,
    "psvn" => texts::psvn,
    "settings" => texts::settings,
    "reply" => replies::reply,
    other => panic!("there is no parser {other:?}"),
});

#[cfg(feature = "libfuzzer")]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| PARSER(bytes));

#[cfg(not(feature = "libfuzzer"))]
fn main() -> std::io::Result<()> {
    for path in std::env::args_os().skip(1) {
        PARSER(&std::fs::read(path)?);
    }
    Ok(())
}
