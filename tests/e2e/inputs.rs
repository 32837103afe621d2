//! Input tables, as people save them.

use crate::support::{Done, Sandbox};

const PROGRAM: &str =
    "PROGRAM main VAR уровень : REAL; door_open : BOOL; delay : TIME; text : STRING; END_VAR END_PROGRAM";

/// What every form of the table must give.
const TRACE: &str = "scan,time_ms,уровень,door_open\n0,0,1.5,0\n1,500,1.5,1\n2,1000,1.5,1\n3,1500,-1234.25,1\n";

fn run(table: impl AsRef<[u8]>, watch: &str) -> Done {
    let sandbox = Sandbox::with("a.st", PROGRAM);
    sandbox.write("in.csv", table);
    sandbox.takt(&format!("run a.st --cycle 500ms --inputs in.csv --watch {watch} --trace -"))
}

#[track_caller]
fn assert_read(table: impl AsRef<[u8]>) {
    let done = run(&table, "уровень,door_open");
    assert_eq!((&*done.stdout, &*done.stderr), (TRACE, ""), "{}", String::from_utf8_lossy(table.as_ref()));
}

const PLAIN: &str = "time,уровень,door_open\n0,1.5,0\n0.5,,1\n1.5,-1234.25,\n";

#[test]
fn separators_titles_and_spellings_make_no_difference() {
    for table in [
        PLAIN,
        "time;уровень;door_open\r\n0;1,5;FALSE\r\n0,5;;TRUE\r\n1,5;-1 234,25;\r\n",
        "sep=;\nВремя, с;Уровень (м);Door Open\n0;1,500;off\n0,500;;On\n1,5;\u{2212}1.234,25;",
        "TIME\tУРОВЕНЬ\tDOOR_OPEN\r0\t1.5\tno\r0.5\t\tyes\r1.5\t-1,234.25\r",
        "Tank test, day 2\nTime,08:00\n\n уровень , time , door_open ,,Comment\n\n1.5 , 0 , 0,,start\n,,,,\n# opens\n , .5, 1.0\n-1.23425e3,1.5\n\n",
        "\"time\",\"уровень\",\"door_open\",\"#operator\"\n\"0\",\"1,5\",\"0\",\"a\nb\"\n\"0,5\",\"\",\"1\"\n\"1,5\",\"-1234,25\",\"\"\n",
        "time,уровень,door_open\nms,m,\n0,1.5,0\n500,,1\n1500,-1234.25,\n",
    ] {
        assert_read(table);
    }
}

#[test]
fn every_encoding_gives_the_same() {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{PLAIN}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let (before, after) = PLAIN.split_once("уровень").unwrap();
    assert_read(format!("\u{FEFF}{PLAIN}"));
    assert_read(utf16(u16::to_le_bytes));
    assert_read(utf16(u16::to_be_bytes));
    assert_read([before.as_bytes(), b"\xF3\xF0\xEE\xE2\xE5\xED\xFC", after.as_bytes()].concat());
}

#[test]
fn time_may_be_written_in_many_ways() {
    for (heading, [first, second, third]) in [
        ("time_ms", ["0", "500", "1500"]),
        ("Time [ms]", ["0", "1", "1001"]),
        ("scan", ["0", "1", "3"]),
        ("time", ["0s", "T#500ms", "1.5 s"]),
        ("time", ["0", "0.5000000000000001", "1.4999999999"]),
        ("time", ["08:00:00", "08:00:00.5", "8:00:01.500"]),
        ("time", ["23:59:59", "23:59:59.5", "00:00:00.5"]),
        ("timestamp", ["2024-02-29T23:59:59", "2024-02-29 23:59:59.5", "2024-03-01 00:00:00.5"]),
        ("time", ["2024-03-31T01:59:59+01:00", "2024-03-31T00:59:59.5Z", "2024-03-31T03:00:00.5+0200"]),
        ("time", ["01.02.2024 23:59:59", "01.02.2024 23:59:59.5", "02.02.2024 00:00:00.5"]),
        ("time", ["3/31/2024 11:59:59 PM", "3/31/2024 11:59:59.5 PM", "4/1/2024 12:00:00.5 AM"]),
        ("date,time", ["1 Mar 2024,08:00:00", "1 Mar 2024,08:00:00.5", "1 Mar 2024,08:00:01.5"]),
    ] {
        assert_read(format!("{heading},уровень,door_open\n{first},1.5,0\n{second},,1\n{third},-1234.25,\n"));
    }
}

#[test]
fn durations_and_strings_are_read_as_people_write_them() {
    let trace = run("time,delay (s),text\n0,1.5,' a$$ '\n0.5,2m, b \n1,,''\n", "delay,text").ok();
    assert_eq!(trace, "scan,time_ms,delay,text\n0,0,1500, a$ \n1,500,120000,b\n2,1000,120000,\n");
}

#[test]
fn a_value_holds_even_if_the_program_changes_it() {
    let sandbox = Sandbox::with("a.st", "PROGRAM main VAR n : INT; END_VAR n := n + 1; END_PROGRAM");
    sandbox.write("in.csv", "scan,n\n2,50\n");
    let trace = sandbox.takt("run a.st --inputs in.csv --set n=10 --scans 4 --trace -").ok();
    assert_eq!(trace, "scan,time_ms,n\n0,0,11\n1,10,12\n2,20,51\n3,30,51\n");
}

#[test]
fn what_is_ambiguous_or_wrong_is_refused_with_its_row_and_column() {
    let long = format!("time,text\n0,{}\n", "x".repeat(5 << 20));
    for (table, place, cause) in [
        ("time;уровень\n0;1.234\n", "row 2, column 2", "fraction or the number 1234"),
        ("time,уровень\n0,\"1,234\"\n", "row 2, column 2", "fraction or the number 1234"),
        ("time,уровень\r\n\r\n0,1,5\r\n", "row 3, column 3", "decimal commas"),
        ("Title\rtime,уровень\r0,1\r1,n/a\r", "row 4, column 2", "not a number"),
        ("time,door_open\n0,maybe\n", "row 2, column 2", "TRUE or FALSE"),
        ("time,door_opne\n0,1\n", "row 1, column 2", "did you mean `door_open`"),
        ("time,door_open,DOOR_OPEN\n0,1,0\n", "row 1, column 3", "already set"),
        ("time,time_ms,door_open\n0,0,1\n", "row 1, column 2", "already gives the time"),
        ("time,door_open\n2,1\n1,0\n", "row 3, column 1", "before the row above"),
        ("time,door_open\n-1,1\n", "row 2, column 1", "before the start"),
        ("time,door_open\n0,1\n,0\n", "row 3, column 1", "no time"),
        ("time,door_open\n0,1\nTotal,1\n", "row 3, column 1", "not a time"),
        ("time,door_open\n0,1\n08:00:00,0\n", "row 3, column 1", "one form"),
        ("time,door_open\n1709280000,1\n", "row 2, column 1", "Unix time"),
        ("time,door_open\n01/02/2024 08:00,1\n01/03/2024 08:00,0\n", "row 2, column 1", "first number or the second"),
        ("time,text\n0,\"open\n1,shut\n", "row 2, column 2", "never closed"),
        ("door_open\n1\n", "row 1, column 1", "no header"),
        ("time,door_open\n", "row 1, column 1", "no rows"),
        ("", "row 1, column 1", "empty"),
        (&long, "row 2, column 1", "longer than the limit"),
    ] {
        assert_eq!(run(table, "door_open").ends(2, &["in.csv:", place, cause]).stdout, "");
    }
}

#[test]
fn a_doubtful_reading_is_remarked_on() {
    for (table, remark) in [
        ("time,door_open\n0.1,1\n0.2,0\n", "no scan has seen"),
        ("time,delay\n0,5\n", "milliseconds"),
        ("time,door_open\n45352.3333,1\n", "number for a date"),
        ("time,door_open\n08:00,1\n", "hours and minutes"),
        ("time,door_open\n00:00:05,1\n", "the run starts there"),
        ("time,door_open\n01/02/2024 08:00:00,1\n", "only the times of day"),
    ] {
        run(table, "door_open --scans 1").ends(0, &["warning: in.csv:", remark]);
    }
}
