//! Record linkage: which rows of one or two tables are the same person, company or thing.
//!
//! Columns are profiled and paired (`schema`), and read into values (`reading`). The fuzzy index proposes pairs of rows
//! (`pairs`), a Fellegi-Sunter model is fitted to them (`learn`), and its verdicts are settled into links or entities.
//!
//! ```
//! use nearish_index::Cancel;
//! use nearish_matching::link::{Linking, Table, dedupe};
//!
//! let mut people = Table::new(vec!["name".into(), "born".into(), "town".into()])?;
//! people.push("1", &["Ana Müller", "1980-03-14", "Graz"])?;
//! people.push("2", &["Tom Okafor", "1975-11-02", "Leeds"])?;
//! people.push("3", &["Anna Muller", "14 March 1980", "Graz"])?;
//! assert_eq!(dedupe(&people, &Linking::default(), &Cancel::default())?.entities, [0, 1, 0]);
//! # Ok::<(), nearish_index::Error>(())
//! ```

mod cluster;
mod compete;
mod job;
mod learn;
mod level;
mod matcher;
mod model;
mod pairs;
mod reading;
mod scales;
mod schema;
mod settle;
mod table;

pub use cluster::may_join;
pub use job::{Label, Linked, Linking, Pair, dedupe, link};
pub use level::{Kind, Level};
pub use matcher::Matcher;
pub use model::{Column, Group, Model, Rates};
pub use scales::{Evidence, Outcome, Verdict};
pub use table::{RESERVED, Table, fields_of};

// What two tables have each is a pair, in this order.
const LEFT: usize = 0;
const RIGHT: usize = 1;
