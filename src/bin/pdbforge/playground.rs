//! The playground's files, which `make js` makes and the feature `playground` puts into the command.

use crate::error::Result;

/// Each file's name and content.
pub type Files = &'static [(&'static str, &'static [u8])];

/// The page comes last, so that it is never there without what it loads.
#[cfg(feature = "playground")]
pub fn files() -> Result<Files> {
    macro_rules! embedded {
        ($($name:literal),+) => { &[$(($name, include_bytes!(concat!("../../../js/site/", $name)))),+] };
    }
    Ok(embedded!("pdbforge.wasm", "playground-worker.js", "playground.js", "playground.css", "playground.html"))
}

#[cfg(not(feature = "playground"))]
pub fn files() -> Result<Files> {
    crate::error::refuse!(
        "this pdbforge was built without the playground. In a checkout, `make install FEATURES=playground` or `make \
         wheel` makes one that has it; that needs Node and `rustup target add wasm32-unknown-unknown`"
    )
}
