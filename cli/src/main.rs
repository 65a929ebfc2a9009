//! The `nearish` command.

fn main() {}
