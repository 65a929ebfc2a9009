//! Runs a module within limits. An error here says what the plug-in did, to follow its name.

use std::fmt::Display;

use wasmi::{
    CompilationMode, Config, Engine, Error, Instance, Memory, Module, Store, StoreLimits, StoreLimitsBuilder, TrapCode,
    TypedFunc, WasmParams, WasmResults,
};

const MIB: usize = 1 << 20;
const LARGEST_MODULE: usize = 2 * MIB;
const MOST_MEMORY: usize = 16 * MIB;
const LARGEST_TABLE: usize = 10_000;
/// For one comparison. An instruction takes about one.
const FUEL: u64 = 10_000_000;

pub(super) fn compile(source: &[u8]) -> Result<Module, String> {
    if source.len() > LARGEST_MODULE {
        return Err(format!("has {} bytes; the limit is {LARGEST_MODULE}", source.len()));
    }
    let mut config = Config::default();
    // Lazy compilation would charge its fuel to whichever call came first.
    config.consume_fuel(true).compilation_mode(CompilationMode::Eager).wasm_multi_memory(false);
    let engine = Engine::new(&config);
    let invalid = |error: &dyn Display| format!("is not a valid WebAssembly module: {}", brief(error));
    let binary = wat::parse_bytes(source).map_err(|error| invalid(&error))?;
    // Compiling validates too, but only as it goes, and so panics at code that follows a function's end.
    let module = Module::validate(&engine, &binary).and_then(|()| Module::new(&engine, &binary));
    let module = module.map_err(|error| invalid(&error))?;
    if let Some(import) = module.imports().next() {
        return Err(format!("imports {:.100}.{:.100}; a plug-in may import nothing", import.module(), import.name()));
    }
    Sandbox::start(&module)?;
    Ok(module)
}

/// An error in the text format quotes the line at fault, which may be the whole file.
fn brief(error: &dyn Display) -> String {
    let message = error.to_string();
    let lines: Vec<String> = message.lines().take(2).map(|line| format!("{:.200}", line.trim())).collect();
    lines.join(" ")
}

fn explain(error: Error) -> String {
    match error.as_trap_code() {
        Some(TrapCode::OutOfFuel) => format!("ran out of fuel: one comparison may take about {FUEL} instructions"),
        Some(TrapCode::GrowthOperationLimited) => format!("outgrew its limits of {}", limits()),
        _ => format!("trapped: {}", brief(&error)),
    }
}

fn limits() -> String {
    format!("{} MiB of memory and one table of {LARGEST_TABLE} entries", MOST_MEMORY / MIB)
}

/// A module that has been started.
pub(super) struct Sandbox {
    store: Store<StoreLimits>,
    memory: Memory,
    buffer: TypedFunc<u32, u32>,
    score: TypedFunc<(u32, u32, u32, u32), f64>,
}

impl Sandbox {
    pub fn start(module: &Module) -> Result<Self, String> {
        let allowed = StoreLimitsBuilder::new().memory_size(MOST_MEMORY).tables(1).table_elements(LARGEST_TABLE);
        let mut store = Store::new(module.engine(), allowed.trap_on_grow_failure(true).build());
        store.limiter(|allowed| allowed);
        store.set_fuel(FUEL).map_err(explain)?;
        let instance = Instance::new(&mut store, module, &[]).map_err(|error| match error.as_trap_code() {
            Some(_) => explain(error),
            None => format!("cannot start within {}: {}", limits(), brief(&error)),
        })?;
        Ok(Self {
            memory: instance.get_memory(&store, "memory").ok_or("must export its memory as \"memory\"")?,
            buffer: function(instance, &store, "buffer", "(i32) -> i32")?,
            score: function(instance, &store, "score", "(i32, i32, i32, i32) -> f64")?,
            store,
        })
    }

    pub fn score(&mut self, query: &[char], term: &[char]) -> Result<f64, String> {
        let bytes = size_of_val(query) + size_of_val(term);
        if bytes > MOST_MEMORY {
            return Err(format!("cannot hold two texts of {bytes} bytes within {}", limits()));
        }
        self.store.set_fuel(FUEL).map_err(explain)?;
        let start = self.buffer.call(&mut self.store, bytes as u32).map_err(explain)?;
        let memory = self.memory.data_mut(&mut self.store);
        let Some(buffer) = memory.get_mut(start as usize..).and_then(|rest| rest.get_mut(..bytes)) else {
            return Err(format!("gave a buffer at {start} for {bytes} bytes, which is outside its memory"));
        };
        for (cell, &character) in buffer.as_chunks_mut().0.iter_mut().zip(query.iter().chain(term)) {
            *cell = u32::from(character).to_le_bytes();
        }
        let texts = (start, query.len() as u32, start + size_of_val(query) as u32, term.len() as u32);
        match self.score.call(&mut self.store, texts).map_err(explain)? {
            // -0 would sort below 0.
            score @ 0.0..=1.0 => Ok(score.abs()),
            score => Err(format!("returned {score:?}, which is not a score from 0 to 1")),
        }
    }
}

fn function<Params: WasmParams, Results: WasmResults>(
    instance: Instance,
    store: &Store<StoreLimits>,
    name: &str,
    signature: &str,
) -> Result<TypedFunc<Params, Results>, String> {
    instance.get_typed_func(store, name).map_err(|_| format!("must export a function {name}{signature}"))
}
