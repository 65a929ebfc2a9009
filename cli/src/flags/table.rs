//! How to read a table of records whole.

use nearish_formats::{Encoding, Options};

#[derive(clap::Args)]
pub struct TableFlags {
    /// The column of ids, or '' to number the rows or make ids [default: one named id, record_id or the like]
    #[arg(long, value_name = "COL")]
    id: Option<String>,
    /// The names of the columns, for a table that has no header
    #[arg(long, value_name = "COL,...", value_delimiter = ',')]
    header: Vec<String>,
    /// The sheet of a workbook [default: the first that is neither hidden nor empty]
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// A table's encoding, such as windows-1252, if there is no byte-order mark [default: by the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
}

impl TableFlags {
    pub fn options(&self) -> Options {
        let (id, header, sheet) = (self.id.clone(), self.header.clone(), self.sheet.clone());
        Options { id, header, sheet, encoding: self.encoding, ..Options::default() }
    }
}
