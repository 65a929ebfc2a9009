//! The rows of one or two tables, read once and put in an order that depends on their content alone.

use std::{borrow::Cow, hint::black_box, ops::Range};

use foldhash::HashMap;
use nearish_index::{Cancel, CueBuilder, Cues, Error, Result};
use nearish_similarity::Tokens;
use rayon::prelude::*;

use crate::link::{
    Column, LEFT, RIGHT, Table,
    reading::{Comparer, Reader, Value},
    scales::Agreement,
    schema::title,
};

/// Of equal rows in one table, those past this many are spare: they follow the first, and count for nothing else.
const COPIES: usize = 2;

/// The number of a column's blank value.
pub(in crate::link) const BLANK: u32 = 0;

pub(in crate::link) struct Rows {
    /// The rows of each side. They are the same if there is one table, and its spare rows come after them.
    pub sides: [Range<u32>; 2],
    /// Each row's place in its own table.
    pub origins: Vec<u32>,
    /// For each spare row, the first of its equals.
    pub firsts: Vec<u32>,
    /// The number of each row's value in each column.
    cells: Vec<u32>,
    pub values: Vec<Vec<Value>>,
}

/// A column's distinct texts, and for each row of the tables which it has.
struct Read {
    texts: Vec<Vec<char>>,
    cells: Vec<u32>,
}

fn read(tables: &[&Table], column: &Column, reader: &Reader, cancel: &Cancel) -> Result<Read> {
    let mut numbers = HashMap::from_iter([(Vec::new(), BLANK)]);
    let mut cells = Vec::new();
    for (side, table) in tables.iter().enumerate() {
        let place = |name: &String| {
            let missing = || format!("the model compares {name:?}, and {} has no such column", title(tables, side));
            table.columns().iter().position(|own| own == name).ok_or_else(|| Error::Invalid(missing()))
        };
        let places = column.sources(side).iter().map(place).collect::<Result<Vec<_>>>()?;
        let mut known = HashMap::<Cow<'_, str>, u32>::default();
        for row in 0..table.len() {
            if row % 4096 == 0 {
                cancel.check()?;
            }
            let text = match places[..] {
                [only] => Cow::Borrowed(table.value(row, only)),
                _ => Cow::Owned(Vec::from_iter(places.iter().map(|&place| table.value(row, place))).join(" ")),
            };
            let next = numbers.len() as u32;
            cells.push(
                *known.entry(text).or_insert_with_key(|text| *numbers.entry(reader.read(text, side)).or_insert(next)),
            );
        }
    }
    let mut texts = vec![Vec::new(); numbers.len()];
    numbers.into_iter().for_each(|(text, number)| texts[number as usize] = text);
    Ok(Read { texts, cells })
}

/// The cues of each of a column's texts, by their numbers.
struct CueLists {
    starts: Vec<u32>,
    numbers: Vec<u32>,
}

impl CueLists {
    fn new(texts: &[Vec<char>], reader: &Reader, builder: &mut CueBuilder) -> Self {
        let mut lists = Self { starts: vec![0], numbers: Vec::new() };
        for text in texts {
            reader.cues(text, |cue| lists.numbers.push(builder.number(cue)));
            lists.starts.push(lists.numbers.len() as u32);
        }
        lists
    }

    fn of(&self, value: usize) -> &[u32] {
        &self.numbers[self.starts[value] as usize..self.starts[value + 1] as usize]
    }
}

impl Rows {
    /// The rows, and the index of their cues.
    pub fn new(tables: &[&Table], columns: &[Column], cancel: &Cancel) -> Result<(Self, Cues)> {
        let readers = Reader::all(columns);
        let reads = columns.par_iter().zip(&readers).map(|(column, reader)| read(tables, column, reader, cancel));
        let reads = reads.collect::<Result<Vec<_>>>()?;
        let mut rows = Self::ordered(tables, &reads);

        let mut builder = CueBuilder::default();
        let mut lists = Vec::new();
        for (read, reader) in reads.iter().zip(&readers) {
            cancel.check()?;
            lists.push(CueLists::new(&read.texts, reader, &mut builder));
        }
        for (row, cells) in (0..rows.active() as u32).zip(rows.cells.chunks(columns.len())) {
            let numbers = cells.iter().zip(&lists).flat_map(|(&cell, lists)| lists.of(cell as usize));
            numbers.for_each(|&number| builder.add(number, row));
        }
        cancel.check()?;
        let cues = builder.finish()?;
        let counts = (0..cues.count()).map(|cue| Ok(cues.records(cue)?.len() as u32)).collect::<Result<Vec<_>>>()?;
        for ((read, reader), lists) in reads.into_iter().zip(&readers).zip(&lists) {
            cancel.check()?;
            let value = |(place, text)| {
                Value::new(reader, text, lists.of(place).iter().map(|&cue| counts[cue as usize]), rows.active())
            };
            let values = read.texts.into_par_iter().enumerate().map(value).collect();
            rows.values.push(values);
        }
        Ok((rows, cues))
    }

    fn ordered(tables: &[&Table], reads: &[Read]) -> Self {
        let mut hashes = vec![0_u64; tables.iter().map(|table| table.len()).sum()];
        for read in reads {
            let of_texts: Vec<u64> = read.texts.par_iter().map(|text| Tokens::of_word(text)).collect();
            for (hash, &cell) in hashes.iter_mut().zip(&read.cells) {
                *hash = (hash.rotate_left(23) ^ of_texts[cell as usize]).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            }
        }
        let (mut order, mut spares, mut firsts, mut sides) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for table in tables {
            let start = order.len();
            let mut sorted = Vec::from_iter((start..start + table.len()).map(|row| (hashes[row], row)));
            sorted.par_sort_unstable_by(|a, b| {
                a.0.cmp(&b.0).then_with(|| table.id(a.1 - start).cmp(table.id(b.1 - start)))
            });
            for equals in
                sorted.chunk_by(|a, b| a.0 == b.0 && reads.iter().all(|read| read.cells[a.1] == read.cells[b.1]))
            {
                let (kept, spare) =
                    equals.split_at(if tables.len() == 1 { equals.len().min(COPIES) } else { equals.len() });
                firsts.extend(spare.iter().map(|_| order.len() as u32));
                spares.extend(spare.iter().map(|&(_, row)| row));
                order.extend(kept.iter().map(|&(_, row)| row));
            }
            sides.push(start as u32..order.len() as u32);
        }
        order.extend(spares);
        let cells = order.iter().flat_map(|&row| reads.iter().map(move |read| read.cells[row])).collect();
        let origin = |row: usize| row.checked_sub(tables[LEFT].len()).unwrap_or(row) as u32;
        let sides = [LEFT, sides.len() - 1].map(|side| sides[side].clone());
        Self { sides, origins: order.into_iter().map(origin).collect(), firsts, cells, values: Vec::new() }
    }

    pub fn is_one_table(&self) -> bool {
        self.sides[LEFT] == self.sides[RIGHT]
    }

    /// How many rows are not spare.
    pub fn active(&self) -> usize {
        self.sides[RIGHT].end as usize
    }

    /// How many pairs there are among so many rows of each side.
    pub fn pairs_among(&self, [left, right]: [usize; 2]) -> f64 {
        if self.is_one_table() { left as f64 * (left.max(1) - 1) as f64 / 2.0 } else { left as f64 * right as f64 }
    }

    pub fn all_pairs(&self) -> f64 {
        self.pairs_among(self.sides.clone().map(|side| side.len()))
    }

    pub fn shorter_side(&self) -> usize {
        self.sides[LEFT].len().min(self.sides[RIGHT].len())
    }

    pub fn width(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn cell(&self, row: u32, column: usize) -> u32 {
        self.cells[row as usize * self.width() + column]
    }

    #[inline]
    pub fn value(&self, row: u32, column: usize) -> &Value {
        &self.values[column][self.cell(row, column) as usize]
    }

    /// Brings these rows' values into the cache. Loads that nothing waits for overlap, where a comparison's do not.
    pub fn touch(&self, rows: impl Iterator<Item = u32> + Clone) {
        let values = || rows.clone().flat_map(|row| (0..self.width()).map(move |column| self.value(row, column)));
        black_box(values().fold(0, |sum, value| sum ^ value.others));
        black_box(values().fold(0, |sum, value| sum ^ value.touch()));
    }

    #[inline]
    pub fn compare(&self, comparer: &Comparer, [a, b]: [u32; 2], out: &mut [Agreement]) {
        comparer.compare(|column| self.value(a, column), |column| self.value(b, column), 0, out);
    }
}
