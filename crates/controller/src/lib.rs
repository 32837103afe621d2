//! A controller: timed scans, the states empty, stopped, running and faulted, and the link's commands. It is `no_std`
//! and has no heap. It depends on the link and the interpreter, and reaches the world through two traits:
//!
//! - a [`Board`] has the clock, the inputs and the outputs;
//! - a [`Store`] has the program and its retained values. [`FlashStore`] keeps them in NOR flash.
//!
//! Firmware hands a [`Controller`] and a [`Port`] to [`run`]. Any other host calls [`Controller::poll`] on time, and
//! gives each client a [`takt_link::Session`], whose service is the controller.
#![no_std]

mod board;
mod commands;
mod controller;
mod flash;
mod interpreted;
mod port;
mod schedule;
mod store;
mod trial;

pub use board::{Board, Location, Program};
pub use controller::Controller;
pub use flash::{FlashStore, Layout, MappedFlash, retain};
pub use interpreted::{DEFAULT_CYCLE_US, Interpreted, open_image};
pub use port::{Port, run};
pub use store::Store;
