//! No table, however damaged, makes the reader panic or blame a row that is not there.

use takt_base::{Elementary, FIRST_ADDRESS};
use takt_sim::Table;
use takt_symbols::{Kind, Member, Role, Symbols, Type, TypeId};

/// A global of each elementary type, called as the type is, and a STRING.
fn symbols() -> Symbols {
    let elementary = Elementary::ALL.iter().map(|&ty| (ty.name(), ty.size(), Kind::Elementary(ty)));
    let mut symbols = Symbols::default();
    for (id, (name, size, kind)) in
        (0..).zip(elementary.chain([("STRING", 8, Kind::Text { wide: false, capacity: 7 })]))
    {
        let (name, offset, role) = (name.to_owned(), FIRST_ADDRESS + 8 * id, Role::Global);
        let global = Member {
            name: format!("a_{name}"),
            ty: TypeId(id),
            offset,
            absolute: false,
            role,
            retain: false,
            parameter: false,
        };
        symbols.roots.push(global);
        symbols.types.push(Type { name, size, kind });
    }
    symbols
}

const TABLES: [&str; 4] = [
    "Title\ntime;a_real;a_time (s);a_word.3\n0;1,5;2;on\n1,5;-1.234,5;T#1m;\n",
    "scan,time_ms,a_string,a_ulint,a_wchar\n0,0,\"a,\"\"b\",16#FF,я\n1,10,'=1,7,\n",
    "date\ttime\ta_ldt\ta_tod\n31/03/2024\t08:00:00+01:00\t2024-03-01 08:30\t8:30 PM\n",
    "time,a_string,a_ltime,a_date\r08:00:00,'$41$N',1e3,D#2024-02-29\r07:00:00 PM,,,\r",
];

const PIECES: [&str; 24] = [
    "\"",
    ",",
    ";",
    "\t",
    "\r",
    "\n",
    ".",
    ":",
    "-",
    "+",
    "#",
    "[",
    "(",
    "$",
    "'",
    " ",
    "\u{A0}",
    "я",
    "\u{2212}",
    "0",
    "e28",
    "e-38",
    "Z",
    "170141183460469231731687303715884105727",
];

#[test]
fn any_text_is_read_or_refused_at_one_of_its_rows() {
    let (symbols, mut rng, mut read) = (symbols(), fastrand::Rng::with_seed(3), 0);
    TABLES.iter().for_each(|table| assert!(Table::read(table, &symbols, 10_000).is_ok(), "{table}"));
    for _ in 0..4_000 {
        let mut text = TABLES[rng.usize(..TABLES.len())].to_owned();
        for _ in 0..rng.usize(1..4) {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..3));
            text.replace_range(start..end, PIECES[rng.usize(..PIECES.len())]);
        }
        match Table::read(&text, &symbols, 10_000) {
            Ok(_) => read += 1,
            Err(remark) => assert!((1..=text.split(['\r', '\n']).count() as u64).contains(&remark.row), "{text:?}"),
        }
    }
    assert!(read > 100, "the damage leaves too little to read");
}
