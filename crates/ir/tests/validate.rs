//! Each kind of broken rule is found, and its nearest correct neighbour passes.

use takt_ir::{
    Base, Binary, Buffer, Cell, Expr, Extent, Function, Index, Label, Local, Place, Program, Stmt, Target, Type,
};

const V0: Local = Local { number: 0, ty: Type::I32 };

fn verdict(body: Vec<Stmt>) -> Result<(), String> {
    let buffers = vec![Extent { size: 8, align: 4 }];
    let scan = Function { locals: vec![Type::I32], buffers, labels: 1, body, ..Function::default() };
    Program { functions: vec![scan], initial: vec![0; 32], loop_budget: 1, symbols: Default::default() }.validate()
}

#[track_caller]
fn refused(body: Vec<Stmt>, reason: &str) {
    let message = verdict(body).unwrap_err();
    assert!(message.contains(reason), "{message}");
}

fn set(value: Expr) -> Stmt {
    Stmt::Assign(Target::Local(V0), value)
}

fn word(place: Place) -> Expr {
    Expr::load(Cell::I32, place)
}

fn when(then: Vec<Stmt>, otherwise: Vec<Stmt>) -> Stmt {
    Stmt::If { condition: Expr::load(Cell::Bool, Place::new(Base::Static, 16)), then, otherwise }
}

#[test]
fn types_match_exactly() {
    assert_eq!(verdict(vec![set(Expr::i32(1).binary(Binary::Add, Expr::i32(2)))]), Ok(()));
    refused(vec![set(Expr::i64(1))], "where a I32 is needed");
    refused(vec![set(Expr::i32(1).binary(Binary::Add, Expr::i64(2)))], "not well formed");
}

#[test]
fn places_are_aligned_and_in_range() {
    let indexed = |count| {
        let index = Index { value: Expr::i32(0), low: 0, count, stride: 4, check: None };
        Place { base: Base::Static, offset: 16, indices: vec![index] }
    };
    assert_eq!(verdict(vec![set(word(indexed(4)))]), Ok(()));
    refused(vec![set(word(indexed(5)))], "ends at 36");
    refused(vec![set(word(Place::new(Base::Static, 18)))], "not aligned");
    refused(vec![set(word(Place::new(Base::Instance, 0)))], "does not exist");
    refused(vec![Stmt::Fill { to: Place::new(Base::Static, 8), bytes: vec![], size: 4 }], "clock");
}

#[test]
fn only_a_routine_sees_the_address_of_a_buffer() {
    let address = Expr::Address(Box::new(Place::new(Base::Buffer(Buffer(0)), 0)));
    assert_eq!(verdict(vec![Stmt::Routine { routine: 0, arguments: vec![address.clone()], result: None }]), Ok(()));
    refused(vec![set(address)], "not well formed");
}

#[test]
fn a_local_is_written_on_every_path_to_a_read() {
    let (write, read, leave) = (|| set(Expr::i32(1)), || set(V0.into()), || Stmt::Break(Label(0)));
    assert_eq!(verdict(vec![when(vec![write()], vec![write()]), read()]), Ok(()));
    assert_eq!(verdict(vec![Stmt::Block(Label(0), vec![when(vec![write()], vec![leave()]), read()])]), Ok(()));
    refused(vec![when(vec![write()], vec![]), read()], "before it is written");
    refused(vec![Stmt::Block(Label(0), vec![when(vec![leave()], vec![]), write()]), read()], "before it is written");
}

#[test]
fn a_label_names_one_enclosing_block() {
    refused(vec![Stmt::Break(Label(0))], "outside its block");
    refused(vec![Stmt::Block(Label(0), vec![]), Stmt::Block(Label(0), vec![])], "two blocks");
}
