//! End-to-end tests against the real binary. They are one test binary, so that it is linked once.

mod api;
mod bad_input;
mod commands;
mod harness;
mod output;
mod ranking;
mod serving;
