//! The header is kept in the repository, so that C builds need no generator. This keeps it true.

use std::path::Path;

#[test]
fn the_header_is_what_the_source_generates() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
    let bindings = cbindgen::Builder::new().with_config(config).with_src(folder.join("src/lib.rs")).generate().unwrap();
    let was_stale = bindings.write_to_file(folder.join("include/takt.h"));
    assert!(!was_stale, "include/takt.h was stale; it has been written afresh, so look it over and commit it");
}
