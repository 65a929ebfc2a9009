//! Stored models, each read and then used; and the readers of dates and other values. The input is a line to work on,
//! and then the model.

#![no_main]

use std::sync::{Arc, LazyLock};

use nearish_fuzz::{Input, headed, settle};
use nearish_index::{Cancel, Collection, Database, LoadOptions, Record};
use nearish_matching::{
    Correct, ErrorModel, Mender, Method, Speller, TextModel,
    link::{Linking, Model, Table, dedupe},
};

static DICTIONARY: LazyLock<(Arc<Collection>, Database)> = LazyLock::new(|| {
    let database = Database::open(tempfile::tempdir().unwrap().keep()).unwrap();
    let mut load = database.load("words", LoadOptions::default()).unwrap();
    for word in "the cat cot and dog sat on mat letter latter burn".split(' ') {
        load.add(&Record::new(word, [word])).unwrap();
    }
    load.commit(&Cancel::default()).unwrap();
    (database.collection("words").unwrap(), database)
});

static BUILT_IN: LazyLock<Speller> = LazyLock::new(|| speller(ErrorModel::built_in()));

fn speller(model: ErrorModel) -> Speller {
    Speller::new(DICTIONARY.0.clone(), Arc::new(model), &Cancel::default()).unwrap()
}

fn correct(model: &str, line: &str) -> Option<()> {
    let model = settle(ErrorModel::from_text(model))?;
    assert!(ErrorModel::from_text(&model.to_text()).is_ok(), "a model does not read back");
    let (speller, (word, confidence)) = (speller(model), line.split_once('|').unwrap_or((line, "")));
    for method in [Method::Probability, Method::Bayes, Method::BayesThinned] {
        let found = speller.correct(word, confidence, &Correct { method, ..Correct::default() }, &Cancel::default());
        assert!(settle(found)?.hits.iter().all(|hit| !hit.score.is_nan()), "a score is no number");
    }
    mend(&speller, &TextModel::default(), word)
}

fn mend(speller: &Speller, model: &TextModel, text: &str) -> Option<()> {
    let folder = DICTIONARY.0.folder();
    settle(settle(Mender::new(speller, &folder, model, None))?.mend(text, &Cancel::default())).map(drop)
}

/// Rows end with `;`, and cells with `|`.
fn link(model: Option<Model>, rows: &str) -> Option<()> {
    let mut table = Table::new(["name", "born", "street", "code", "price", "title"].map(String::from).into()).unwrap();
    for (id, row) in rows.split(';').take(6).enumerate() {
        let cells = Vec::from_iter(row.split('|').chain(std::iter::repeat("")).take(table.columns().len()));
        settle(table.push(&id.to_string(), &cells))?;
    }
    let mut linking = Linking::default();
    linking.model = model;
    let linked = settle(dedupe(&table, &linking, &Cancel::default()))?;
    assert_eq!(Model::from_json(&linked.model.to_json()).map(drop).map_err(|error| error.to_string()), Ok(()));
    Some(())
}

fn run(input: &Input<'_>) -> Option<()> {
    let (line, model) = headed(input.rest);
    let model = &String::from_utf8_lossy(model);
    match input.choice % 4 {
        0 => correct(model, &String::from_iter(line.chars().take(40))),
        1 => {
            let model = settle(TextModel::from_text(model))?;
            assert!(TextModel::from_text(&model.to_text()).is_ok(), "a model does not read back");
            mend(&BUILT_IN, &model, &String::from_iter(line.chars().take(60)))
        }
        2 => link(Some(settle(Model::from_json(model))?), &line),
        _ => link(None, &line),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    Input::new(bytes).and_then(|input| run(&input));
});
