//! `takt blocks`, and the reference pages that it writes.

use crate::support::{Sandbox, assert_current};

#[test]
fn the_list_has_every_vendor_block() {
    let list = Sandbox::new().takt("blocks").ok();
    let count = |prefix| list.lines().filter(|line| line.starts_with(prefix)).count();
    assert_eq!(["  UL.", "  Mik.", "  Owen.", "  TON ", "  BLINK ", "  PUTBIT "].map(count), [45, 81, 9, 1, 1, 1]);
}

#[test]
fn a_sheet_gives_pins_defaults_units_and_decisions() {
    let sheet = Sandbox::new().takt("blocks owen.psi_moist").ok();
    let words = sheet.split_whitespace().collect::<Vec<_>>().join(" ");
    for piece in ["Owen.PSI_MOIST", "Relative humidity", "Pressure parameter REAL 1013.25 hPa", "Decided"] {
        assert!(words.contains(piece), "`{piece}` is not in:\n{sheet}");
    }
}

#[test]
fn a_bare_name_finds_the_block_in_every_library() {
    let sandbox = Sandbox::new();
    let sheets = sandbox.takt("blocks pulse").ok();
    assert!(sheets.contains("UL.PULSE\n") && sheets.contains("Mik.PULSE\n"));
    assert!(sandbox.takt("blocks CTU_INT").ok().starts_with("CTU\n"));
    assert!(sandbox.takt("blocks EXTRACT").ok().contains("EXTRACT(X : DWORD, N : BYTE) : BOOL"));
}

#[test]
fn an_unknown_name_gets_the_nearest_ones() {
    let sandbox = Sandbox::new();
    sandbox.takt("blocks PID_Regull").ends(2, &["`PID_Regull`", "UL.PID_Regul"]);
    sandbox.takt("blocks Mik.LinLIM").ends(2, &["UL.LinLIM"]);
    sandbox.takt("blocks xyzzy").ends(2, &["`takt blocks` lists"]);
}

#[test]
fn the_reference_pages_are_current() {
    for library in ["standard", "util", "ul", "mik", "owen"] {
        let page = Sandbox::new().run(&["blocks", library, "--markdown"]).ok();
        assert_current(&format!("docs/library/{library}.md"), &page);
    }
}
