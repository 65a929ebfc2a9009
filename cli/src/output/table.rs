//! Aligned columns, for people.

use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use nearish_client::Span;
use unicode_width::UnicodeWidthStr;

use super::cell::{Cell, escape};

/// Columns are fitted a page at a time, so that a long result neither waits nor fills the memory.
const PAGE_ROWS: usize = 1000;
/// A longer cell is shown whole, but pushes only its own row out of line.
const WIDEST_COLUMN: usize = 72;
const GAP: usize = 2;

const HEADER: Style = Style::new().dimmed();
const DIFFERENCE: Style = AnsiColor::Red.on_default().bold().underline();

pub(super) struct Table {
    coloured: bool,
    header: Vec<Shown>,
    page: Vec<Vec<Shown>>,
    is_first_page: bool,
}

/// A cell as it will be printed.
#[derive(Default)]
struct Shown {
    text: String,
    width: usize,
    is_number: bool,
}

impl Shown {
    fn push(&mut self, text: &str, style: Option<Style>) {
        let text = escape(text);
        self.width += text.width();
        match style {
            Some(style) if !text.is_empty() => self.text += &format!("{style}{text}{style:#}"),
            _ => self.text += &text,
        }
    }

    fn push_marked(&mut self, text: &str, spans: &[Span]) {
        let (mut characters, mut position) = (text.chars(), 0);
        let mut take_until = |end: u32| {
            let length = end.saturating_sub(position);
            position += length;
            characters.by_ref().take(length as usize).collect::<String>()
        };
        for span in spans {
            self.push(&take_until(span.start), None);
            self.push(&take_until(span.end), Some(DIFFERENCE));
        }
        self.push(&take_until(u32::MAX), None);
    }
}

impl Table {
    pub(super) fn new(columns: &[String]) -> Self {
        let coloured = AutoStream::choice(&io::stdout()) != ColorChoice::Never;
        let heading = |name: &String| {
            let mut shown = Shown::default();
            shown.push(name, coloured.then_some(HEADER));
            shown
        };
        Self { coloured, header: columns.iter().map(heading).collect(), page: Vec::new(), is_first_page: true }
    }

    pub(super) fn add(&mut self, out: &mut impl Write, row: &[Cell]) -> io::Result<()> {
        self.page.push(row.iter().map(|cell| self.show(cell)).collect());
        if self.page.len() == PAGE_ROWS { self.write_page(out) } else { Ok(()) }
    }

    /// Prints the rows added so far, without the columns in which they are all empty.
    pub(super) fn write_page(&mut self, out: &mut impl Write) -> io::Result<()> {
        let page = std::mem::take(&mut self.page);
        let fit = |(index, heading): (usize, &Shown)| {
            let widest = page.iter().map(|row| row[index].width).max().filter(|&widest| widest > 0)?;
            let is_number = page.iter().any(|row| row[index].is_number);
            Some(Column { index, width: widest.min(WIDEST_COLUMN).max(heading.width), is_number })
        };
        let columns: Vec<_> = self.header.iter().enumerate().filter_map(fit).collect();
        if columns.is_empty() {
            return Ok(());
        }
        if !std::mem::take(&mut self.is_first_page) {
            writeln!(out)?;
        }
        std::iter::once(&self.header).chain(&page).try_for_each(|row| write_row(out, row, &columns))
    }

    fn show(&self, cell: &Cell) -> Shown {
        let mut shown = Shown { is_number: cell.is_number(), ..Shown::default() };
        match cell {
            Cell::Implied(_) => {}
            Cell::Marked(text, spans) if self.coloured => shown.push_marked(text, spans),
            Cell::Raw(whole) if whole.fract() == 0.0 => shown.push(&cell.plain(), None),
            // Only a perfect score may read as one.
            Cell::Score(0.999..1.0) => shown.push("0.999", None),
            Cell::Score(number) | Cell::Raw(number) => shown.push(&format!("{number:.3}"), None),
            _ => shown.push(&cell.plain(), None),
        }
        shown
    }
}

struct Column {
    index: usize,
    width: usize,
    is_number: bool,
}

fn write_row(out: &mut impl Write, row: &[Shown], columns: &[Column]) -> io::Result<()> {
    // Spaces are held back until some text follows them, so that no line ends in any.
    let mut spaces = 0;
    for column in columns {
        let cell = &row[column.index];
        let padding = column.width.saturating_sub(cell.width);
        let (before, after) = if column.is_number { (padding, 0) } else { (0, padding) };
        spaces += before;
        if !cell.text.is_empty() {
            write!(out, "{}{}", " ".repeat(std::mem::take(&mut spaces)), cell.text)?;
        }
        spaces += after + GAP;
    }
    writeln!(out)
}
