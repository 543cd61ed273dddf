//! The committed header is the one that the source gives. `make header` rewrites it.

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let mut header = Vec::new();
    cbindgen::Builder::new().with_config(config).with_src("src/lib.rs").generate().unwrap().write(&mut header);
    if std::env::var_os("REWRITE_HEADER").is_some() {
        std::fs::write("include/pdbforge.h", header).unwrap();
    } else {
        assert!(std::fs::read("include/pdbforge.h").unwrap() == header, "run `make header`");
    }
}
