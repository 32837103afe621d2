//! Everything that derives from the list of instructions agrees with it.

use std::fmt::Write;

use takt_bytecode::{Decoded, Kind, Op, Prologue, encode};

#[test]
fn every_instruction_decodes_as_it_was_encoded() {
    for &op in Op::ALL {
        // A list's count is its operand's last byte, and is left 0.
        let value =
            |kind: Kind| 0x0102_0304_0506 & ((1 << (8 * (kind.size() - usize::from(kind.item_size() > 0)))) - 1);
        let (operands, mut code) = (op.kinds().map(value).collect::<Vec<i64>>(), Vec::new());
        encode(op, &operands, &mut code);
        let decoded = Decoded::at(&code, 0).unwrap();
        assert_eq!((decoded.op, decoded.end as usize, op.size()), (op, code.len(), code.len()));
        assert!(decoded.operands().map(|operand| operand.unsigned()).eq(operands.iter().map(|&value| value as u32)));
        assert_eq!(op.last_kind(), op.kinds().last());
        assert!(decoded.to_string().starts_with(op.name()));
        assert!(Decoded::at(&code[..code.len() - 1], 0).is_none());
    }
    assert_eq!(Op::Function.size(), Prologue::SIZE);
}

/// An opcode with the kinds of its operands, which are all that decoding depends on.
fn encoding(op: &Op) -> String {
    let mut code = Vec::new();
    encode(*op, &vec![0; op.kinds().count()], &mut code);
    let opcode: String = code[..=usize::from(op.is_long())].iter().map(|byte| format!("{byte:02X}")).collect();
    op.kinds().fold(format!("{opcode} {}", op.name()), |line, kind| format!("{line} {kind:?}"))
}

#[test]
fn every_instruction_of_version_1_keeps_its_encoding() {
    let present: Vec<_> = Op::ALL.iter().map(encoding).collect();
    for line in include_str!("../../../tests/fixtures/instructions-v1.txt").lines() {
        assert!(
            present.iter().any(|known| known == line),
            "`{line}` has changed: add instructions at the end of a page"
        );
    }
}

fn tables() -> Result<String, std::fmt::Error> {
    let mut page = String::from("\n| operand | bytes | meaning |\n|---|---:|---|\n");
    for kind in Kind::ALL {
        writeln!(page, "| {kind:?} | {} | {} |", kind.size(), kind.meaning())?;
    }
    page += "\n| opcode | name | operands | meaning | features |\n|---|---|---|---|---|\n";
    for op in Op::ALL {
        let operands: Vec<_> =
            op.operand_names().iter().zip(op.kinds()).map(|(name, kind)| format!("{name}: {kind:?}")).collect();
        let features: Vec<_> = op.features().iter().map(|feature| feature.name()).collect();
        let (escape, meaning) =
            (if op.is_long() { "FF " } else { "" }, op.meaning().replace('*', "\\*").replace('<', "\\<"));
        writeln!(
            page,
            "| {escape}{:02X} | {} | {} | {meaning} | {} |",
            op.number(),
            op.name(),
            operands.join(", "),
            features.join(", ")
        )?;
    }
    Ok(page)
}

#[test]
fn the_manual_lists_the_instructions() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/image-format.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let written = &page[..page.find("-->\n").unwrap() + 4];
    let expected = written.to_owned() + &tables().unwrap();
    if std::env::var("INSTA_UPDATE").is_ok_and(|update| update == "always") {
        return std::fs::write(path, expected).unwrap();
    }
    assert!(page == expected, "docs/image-format.md is stale: run this test with INSTA_UPDATE=always");
}
