//! Makes files in memory, and reads them as a load does.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::sync::{Arc, Mutex};

use flate2::{Compression, write::GzEncoder};
use lzma_rust2::{XzOptions, XzWriter};
use nearish_formats::{Error, Inputs, Options, Source};
use nearish_proto::v1::Record;
use zip::{ZipWriter, write::SimpleFileOptions};

pub fn source(name: &str, content: impl AsRef<[u8]>) -> Source {
    Source::from_reader(name, Cursor::new(content.as_ref().to_vec()))
}

/// All that a load would see.
#[derive(Debug, Default)]
pub struct Loaded {
    pub records: Vec<Record>,
    pub formats: Vec<&'static str>,
    pub skipped: BTreeMap<&'static str, u64>,
    pub releases: Vec<String>,
    pub warnings: String,
}

impl Loaded {
    /// Each concept as `id: label; synonym`, with its fragments joined as the server joins them.
    pub fn concepts(&self) -> Vec<String> {
        let mut terms: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for record in &self.records {
            terms.entry(&record.id).or_default().extend(&record.terms);
        }
        let written = terms.into_iter().map(|(id, mut terms)| {
            terms.sort_by_key(|term| !term.preferred);
            format!("{id}: {}", Vec::from_iter(terms.iter().map(|term| term.text.as_str())).join("; "))
        });
        written.collect()
    }

    /// The values of an attribute, with bars between them.
    pub fn attribute(&self, id: &str, name: &str) -> String {
        let held =
            self.records.iter().filter(|record| record.id == id).filter_map(|record| record.attributes.get(name));
        let mut values = Vec::from_iter(held.flat_map(|held| held.values.clone()));
        values.dedup();
        values.join("|")
    }

    pub fn languages(&self, id: &str) -> Vec<&str> {
        let records = self.records.iter().filter(|record| record.id == id);
        records.flat_map(|record| &record.terms).map(|term| term.language.as_str()).collect()
    }

    #[track_caller]
    pub fn assert_skipped(&self, expected: &[(&'static str, u64)]) {
        assert_eq!(self.skipped, BTreeMap::from_iter(expected.iter().copied()));
    }

    #[track_caller]
    pub fn assert_warned(&self, expected: &str) {
        assert!(self.warnings.contains(expected), "{}", self.warnings);
    }
}

pub fn load_all(sources: impl IntoIterator<Item = Source>, options: &Options) -> Result<Loaded, Error> {
    let warnings = Arc::new(Mutex::new(String::new()));
    let heard = sources.into_iter().map(|source| {
        let warnings = warnings.clone();
        source.on_warning(move |warning| *warnings.lock().unwrap() += &format!("{warning}\n"))
    });
    let mut loaded = Loaded::default();
    for records in Inputs::find(heard, options)? {
        let mut records = records?;
        loaded.records.extend(records.by_ref().collect::<Result<Vec<_>, _>>()?);
        loaded.formats.push(records.format().name());
        loaded.skipped.extend(records.skipped().iter().map(|skipped| (skipped.reason, skipped.count)));
        let releases = records.releases().iter().map(|release| format!("{} {}", release.name, release.version));
        loaded.releases.extend(releases.map(|release| release.trim().to_owned()));
    }
    loaded.warnings = warnings.lock().unwrap().clone();
    Ok(loaded)
}

#[track_caller]
pub fn load_with(name: &str, content: impl AsRef<[u8]>, options: &Options) -> Loaded {
    load_all([source(name, content)], options).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn load(name: &str, content: impl AsRef<[u8]>) -> Loaded {
    load_with(name, content, &Options::default())
}

pub fn read_with(name: &str, content: impl AsRef<[u8]>, options: &Options) -> Result<Vec<Record>, Error> {
    Ok(load_all([source(name, content)], options)?.records)
}

#[track_caller]
pub fn read(name: &str, content: impl AsRef<[u8]>) -> Vec<Record> {
    load(name, content).records
}

#[track_caller]
pub fn assert_refused_with(name: &str, content: impl AsRef<[u8]>, options: &Options, expected: &str) {
    let message = read_with(name, content, options).unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

#[track_caller]
pub fn assert_refused(name: &str, content: impl AsRef<[u8]>, expected: &str) {
    assert_refused_with(name, content, &Options::default(), expected);
}

pub fn strings(texts: &[&str]) -> Vec<String> {
    texts.iter().map(|&text| text.to_owned()).collect()
}

pub fn in_languages(tags: &[&str]) -> Options {
    Options { languages: strings(tags), ..Options::default() }
}

pub fn with_retired() -> Options {
    Options { retired: true, ..Options::default() }
}

pub fn skipping_bad() -> Options {
    Options { skip_bad: true, ..Options::default() }
}

pub fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn xz(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = XzWriter::new(Vec::new(), XzOptions::with_preset(0)).unwrap();
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(files: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in files {
        archive.start_file(path.as_ref(), SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn tar(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (path, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, path, content.as_bytes()).unwrap();
    }
    archive.into_inner().unwrap()
}

/// Named sheets of rows, with bars between the cells. As in a spreadsheet, a `'` keeps a number as text.
pub fn workbook(sheets: &[(&str, &[&str])]) -> Vec<u8> {
    const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |place: String, cell: &str| match cell.parse::<f64>() {
        Ok(_) => format!(r#"<c r="{place}"><v>{cell}</v></c>"#),
        Err(_) if cell.is_empty() => String::new(),
        Err(_) => format!(r#"<c r="{place}" t="inlineStr"><is><t>{}</t></is></c>"#, cell.trim_start_matches('\'')),
    };
    let row = |(row, number): (&&str, u32)| {
        let cells = row.split('|').zip('A'..).map(|(text, letter)| cell(format!("{letter}{number}"), text));
        format!(r#"<row r="{number}">{}</row>"#, String::from_iter(cells))
    };
    let (mut files, mut listed, mut related) = (Vec::new(), String::new(), String::new());
    for ((name, rows), number) in sheets.iter().zip(1..) {
        let rows = String::from_iter(rows.iter().zip(1..).map(row));
        let path = format!("worksheets/sheet{number}.xml");
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>"#);
        related += &format!(r#"<Relationship Id="rId{number}" Type="{RELATION}/worksheet" Target="{path}"/>"#);
        files.push((format!("xl/{path}"), format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")));
    }
    let root = format!(r#"<Relationship Id="rId1" Type="{RELATION}/officeDocument" Target="xl/workbook.xml"/>"#);
    files.extend([
        ("_rels/.rels".to_owned(), format!("<Relationships>{root}</Relationships>")),
        (
            "xl/workbook.xml".to_owned(),
            format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{listed}</sheets></workbook>"#),
        ),
        ("xl/_rels/workbook.xml.rels".to_owned(), format!("<Relationships>{related}</Relationships>")),
    ]);
    zip(&files)
}
