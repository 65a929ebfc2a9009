//! Metrics that a user supplies as WebAssembly modules.

mod sandbox;

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use wasmi::Module;

use self::sandbox::Sandbox;
use crate::{Metric, Score, Shortlist, SpecError, definitions, metric};

const LONGEST_NAME: usize = 64;
const SHORTLISTED_BY: [&str; 2] = ["jaccard", "osa"];
const SHORTLIST_DEPTH: usize = 100;

/// A checked and compiled module. Clones share it.
///
/// It imports nothing, and exports a `memory` and two functions:
///
/// - `buffer(bytes: i32) -> i32` gives the address of that many bytes, to which both texts are then written.
/// - `score(query: i32, query_len: i32, term: i32, term_len: i32) -> f64` gives their score, from 0 to 1. A text is an
///   address and a count of characters, and a character is a little-endian `u32`.
#[derive(Clone)]
pub struct Plugin {
    name: Arc<str>,
    module: Module,
}

impl Plugin {
    /// Compiles a module, given as binary or as text, and starts it once to see that it can be.
    pub fn compile(name: &str, source: &[u8]) -> Result<Self, SpecError> {
        let allowed = |byte: u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_');
        if !(1..=LONGEST_NAME).contains(&name.len()) || !name.bytes().all(allowed) {
            let shown: String = name.chars().take(2 * LONGEST_NAME).collect();
            let wanted = format!("1 to {LONGEST_NAME} small letters, digits, dashes and underscores");
            return Err(SpecError(format!("a plug-in's name must be {wanted}, not {shown:?}")));
        }
        if definitions().iter().any(|definition| definition.name == name) {
            return Err(SpecError(blame(name, "has the name of a built-in metric; choose another")));
        }
        let module = sandbox::compile(source).map_err(|fault| SpecError(blame(name, &fault)))?;
        Ok(Self { name: name.into(), module })
    }

    /// The name that it was compiled under.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The metric, with fresh state. Take one for each request, since its first [`failure`](Metric::failure) is final.
    pub fn metric(&self) -> Arc<dyn Metric> {
        Arc::new(Running { plugin: self.clone(), idle: Mutex::default(), failure: OnceLock::new() })
    }
}

fn blame(name: &str, fault: &str) -> String {
    format!("the plug-in {name:?} {fault}")
}

struct Running {
    plugin: Plugin,
    /// A call takes one, or starts another, so threads never wait for each other's calls.
    idle: Mutex<Vec<Sandbox>>,
    failure: OnceLock<String>,
}

impl Running {
    fn call(&self, query: &[char], term: &[char]) -> Result<f64, String> {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut sandbox = spare.map_or_else(|| Sandbox::start(&self.plugin.module), Ok)?;
        let score = sandbox.score(query, term)?;
        idle().push(sandbox);
        Ok(score)
    }
}

impl Metric for Running {
    fn compare(&self, query: &[char], term: &[char]) -> Score {
        if self.failure.get().is_some() {
            return Score::default();
        }
        self.call(query, term).map(Score::plain).unwrap_or_else(|fault| {
            self.failure.get_or_init(|| blame(&self.plugin.name, &fault));
            Score::default()
        })
    }

    fn shortlists(&self, _query: &[char]) -> Vec<Shortlist> {
        let shortlist = |name| {
            let metric = metric(name).ok()?;
            Some(Shortlist { name, metric, depth: SHORTLIST_DEPTH, floor: 0.0, unless_found: usize::MAX, query: None })
        };
        SHORTLISTED_BY.into_iter().filter_map(shortlist).collect()
    }

    fn failure(&self) -> Option<String> {
        self.failure.get().cloned()
    }
}
