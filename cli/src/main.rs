//! The `nearish` binary.

/// Records are made on one thread and freed on another. With the system's allocator, that is a fifth of a load.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    nearish::main()
}
