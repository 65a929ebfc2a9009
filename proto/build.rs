//! Compiles the API with protox, so that building needs no `protoc`.

use std::{env, error::Error, fs, path::PathBuf};

const API: &str = "nearish/v1";

/// What nodes store and say to each other. It stays out of the descriptors that reflection serves.
const CLUSTER: &str = "nearish/cluster/v1";

/// The parts of requests that the client keeps to itself.
const HIDDEN_ENDINGS: [&str; 4] = ["Request", "Options", "Start", "Commit"];
const HIDDEN_NAMES: [&str; 5] = ["Filter", "LoadBatch", "Pair", "RecordFields", "TablePart"];

fn main() -> Result<(), Box<dyn Error>> {
    let mut compiler = protox::Compiler::new(["."])?;
    compiler.include_source_info(true).include_imports(true).open_files(files_in(API)?)?;
    let out_dir = PathBuf::from(env::var("OUT_DIR")?);
    fs::write(out_dir.join("descriptors.bin"), compiler.encode_file_descriptor_set())?;

    let mut builder = tonic_prost_build::configure();
    for file in compiler.file_descriptor_set().file.iter().filter(|file| file.package() == "nearish.v1") {
        let names = file.message_type.iter().map(|it| it.name()).chain(file.enum_type.iter().map(|it| it.name()));
        for name in
            names.filter(|name| !HIDDEN_NAMES.contains(name) && !HIDDEN_ENDINGS.iter().any(|end| name.ends_with(end)))
        {
            let growable = r#"#[cfg_attr(not(feature = "exhaustive"), non_exhaustive)]"#;
            builder = builder.type_attribute(format!(".nearish.v1.{name}"), growable);
        }
    }

    compiler.open_files(files_in(CLUSTER)?)?;
    builder
        .btree_map(".")
        .skip_debug([".nearish.v1.CreateKeyResponse"])
        .build_transport(false)
        .compile_fds(compiler.file_descriptor_set())?;
    Ok(())
}

fn files_in(package: &str) -> std::io::Result<Vec<PathBuf>> {
    println!("cargo::rerun-if-changed={package}");
    let mut files = fs::read_dir(package)?.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    files.retain(|path| path.extension().is_some_and(|extension| extension == "proto"));
    files.sort();
    Ok(files)
}
