//! Lists the type of every RPC's request, so that a new RPC is fuzzed unasked.

use std::{env, fs, io, path::Path};

const API: &str = "../proto/nearish/v1";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={API}");
    let mut rows = String::new();
    for file in fs::read_dir(API)? {
        for line in fs::read_to_string(file?.path())?.lines().filter(|line| line.trim_start().starts_with("rpc ")) {
            let request = line.split(['(', ')']).nth(1).expect("an RPC has a request").trim_start_matches("stream ");
            rows += &format!("({request:?}, as_decoded::<nearish_proto::v1::{request}>),");
        }
    }
    let out = env::var_os("OUT_DIR").expect("Cargo sets it");
    fs::write(Path::new(&out).join("decoders.rs"), format!("&[{rows}]"))
}
