//! Programs too large for the short forms, and the bound on a scan.

use takt_base::{Engine, FaultKind};
use takt_bytecode::Op;
use takt_emit::LongestScan;
use takt_ir::*;

use crate::{at, compare, function, load, program, scan, store};

fn word(address: u32) -> Expr {
    Expr::load(Cell::I32, at(address))
}

/// Each has a constant of its own.
fn sums(count: i32) -> Vec<Stmt> {
    (0..count).map(|n| store(Cell::I32, 16, word(16).binary(Binary::Xor, Expr::i32(n * 77_777)))).collect()
}

fn counted(end: Expr, body: Vec<Stmt>) -> Stmt {
    let counter = Target::Memory(Cell::I32, at(20));
    Stmt::For(Box::new(For { counter, cell: Cell::I32, start: Expr::i32(1), end, step: 1, body, site: SiteId(5) }))
}

fn call(function: u32) -> Stmt {
    Stmt::Call(Box::new(Call { function: FunctionId(function), instance: None, arguments: vec![], results: vec![] }))
}

fn uses(program: &Program, op: Op) -> bool {
    load(program).image().instructions().any(|instruction| instruction.op == op)
}

#[test]
fn jumps_and_calls_reach_across_any_amount_of_code() {
    let case = |number| Case { ranges: vec![(number, number)], body: sums(2000 + number) };
    let switch = Stmt::Switch { value: word(20), cases: (1..4).map(case).collect(), default: sums(3) };
    let is_odd = word(20).binary(Binary::And, Expr::i32(1)).compare(Comparison::Equal, true, Expr::i32(1));
    let branch = Stmt::If { condition: is_odd, then: sums(3000), otherwise: sums(8000) };
    let long = function(vec![counted(Expr::i32(5), vec![switch, branch])]);
    let mut program = program(vec![long, function(vec![call(0)]), function(vec![call(1)])], vec![0; 24]);
    assert!(uses(&program, Op::JumpFar) && uses(&program, Op::CallAt) && uses(&program, Op::Set32));
    program.loop_budget = 4;
    assert_eq!(compare(&program), Ok(()));
    program.loop_budget = 3;
    assert_eq!(compare(&program), Err((FaultKind::Watchdog, SiteId(5), 0)));
}

#[test]
fn megabytes_of_data_take_a_few_bytes() {
    let mut initial = [1, 0, 0, 0, 0, 0, 160, 65].repeat(500_000);
    initial[..16].fill(0);
    let mut element = at(16);
    element.indices.push(Index { value: word(24), low: -5, count: 400_000, stride: 8, check: Some(SiteId(2)) });
    let body =
        vec![Stmt::Assign(Target::Memory(Cell::I32, element), Expr::i32(7)), store(Cell::I32, 24, Expr::i32(399_995))];
    let program = program(vec![function(body)], initial);
    assert_eq!(compare(&program), Err((FaultKind::IndexOutOfBounds, SiteId(2), 399_995)));
    assert!(takt_emit::emit(&program, true).unwrap().len() < 150);
}

#[test]
fn more_locals_may_be_alive_than_slots_reach() {
    let mut scan = Function::default();
    let locals: Vec<_> = (0..20_000).map(|_| scan.add_local(Type::I32)).collect();
    scan.body =
        locals.iter().map(|&local| Stmt::Assign(Target::Local(local), Expr::i32(local.number as i32 % 100))).collect();
    scan.body.extend(locals.iter().map(|&local| store(Cell::I32, 16, word(16).binary(Binary::Add, local.into()))));
    assert_eq!(compare(&program(vec![scan], vec![0; 24])), Ok(()));
}

#[test]
fn locals_that_are_never_alive_together_share_their_memory() {
    let mut scan = Function::default();
    for _ in 0..1000 {
        let local = scan.add_local(Type::I32);
        scan.body.extend([Stmt::Assign(Target::Local(local), word(16)), store(Cell::I32, 20, local.into())]);
    }
    assert_eq!(load(&program(vec![scan], vec![0; 24])).image().ram(), 32);
}

#[test]
fn deep_expressions_get_more_temporaries_and_then_an_error() {
    let nested = |depth| {
        let term = || word(16).unary(Unary::Abs);
        let value = (0..depth).fold(term(), |inner, _| term().binary(Binary::Subtract, inner));
        program(vec![function(vec![store(Cell::I32, 20, value)])], [[0; 16].as_slice(), &[7; 40_000]].concat())
    };
    let check = move || {
        assert_eq!(compare(&nested(2000)), Ok(()));
        assert!(takt_emit::emit(&nested(5000), true).unwrap_err().to_string().contains("intermediate results"));
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn a_long_scan_leaves_the_stack_alone() {
    let mut program = program(vec![function(vec![counted(Expr::i32(300_000), sums(3))])], vec![0; 24]);
    program.loop_budget = 1_000_000;
    let mut vm = load(&program);
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(move || scan(&mut vm).map(|()| vm));
    assert_eq!(thread.unwrap().join().unwrap().unwrap().memory()[20..], 300_001i32.to_le_bytes());
}

#[test]
fn calls_that_multiply_without_end_are_refused() {
    let doubling = (0..60).map(|callee| function(vec![call(callee), call(callee)]));
    let program = program([function(Vec::new())].into_iter().chain(doubling).collect(), vec![0; 16]);
    assert!(takt_emit::emit(&program, true).unwrap_err().to_string().contains("4 billion instructions"));
}

#[test]
fn the_longest_scan_counts_every_pass_and_the_longer_branch() {
    let longest = |callee, body| {
        takt_emit::build(&program(vec![function(callee), function(body)], vec![0; 32]), true).unwrap().longest_scan
    };
    let set = |address| store(Cell::I32, address, Expr::i32(1));
    let condition = Expr::load(Cell::Bool, at(28));
    let branch = Stmt::If { condition, then: vec![set(16)], otherwise: vec![set(16), call(0)] };
    // The start, ten passes of a test, a store, a call with its store and return, and a step, and the stop.
    assert_eq!(
        longest(vec![set(24)], vec![counted(Expr::i32(10), vec![branch.clone()])]),
        LongestScan::Instructions(62)
    );
    assert_eq!(longest(vec![set(20)], vec![counted(Expr::i32(10), vec![branch])]), LongestScan::Unbounded(SiteId(5)));
    let waiting = Stmt::While { condition: Expr::load(Cell::Bool, at(28)), body: Vec::new(), site: SiteId(9) };
    assert_eq!(longest(vec![waiting], vec![call(0)]), LongestScan::Unbounded(SiteId(9)));
}
