//! The controller on the host: a board whose clock the test moves, and flash whose power it can cut.

mod commands;
mod flash;
mod power;
mod rig;
mod scanning;
mod storage;
