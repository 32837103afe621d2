//! Runs on virtual time: input tables, traces and plots.
