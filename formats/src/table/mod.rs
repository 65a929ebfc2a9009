//! Tables as people save them: where the header is, how cells are split, and what each column means.

pub(crate) mod columns;
mod dialect;
mod heading;
mod rows;
mod weight;

pub(crate) use self::columns::Columns;
pub(crate) use self::dialect::{Dialect, Row};
pub(crate) use self::heading::{Heading, is_code};
pub(crate) use self::rows::Rows;
pub use self::weight::DecimalMark;
pub(crate) use self::weight::Weights;
