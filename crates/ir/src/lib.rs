//! The typed intermediate form that both back ends compile: structured statements over expression trees.
//!
//! This crate defines what each operation means ([`Unary::apply`], [`Binary::apply`]) and knows neither the source
//! language nor any engine. It depends on `takt-base` and `takt-symbols`.
//!
//! # Memory
//! A program has one little-endian memory: the clock, then *data* up to [`Program::reach`], then whatever an engine
//! needs for itself. Data has the same addresses on every engine and is all that pointers can reach. [`Local`]s and
//! [`Buffer`]s belong to one call of one function; no program can learn where they are, so the optimiser and the
//! engines may do as they like with them. Both must be written before they are read.
//!
//! # Order
//! Operands are evaluated left to right and always all of them. An expression has no effect but a fault.

mod display;
mod evaluate;
mod expression;
mod frames;
mod place;
mod program;
mod statement;
mod validate;
mod visit;

pub use expression::{Binary, Expr, Type, Unary, Value};
pub use frames::{Frames, overlay_frames};
pub use place::{Base, Cell, Index, Place};
pub use program::{Buffer, Extent, Function, FunctionId, Label, Local, Program, Slot};
pub use statement::{Argument, Call, Case, For, Stmt, Target};
pub use takt_base::Comparison;
pub use takt_symbols::SiteId;
pub use visit::{Part, PartMut};
