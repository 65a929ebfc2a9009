//! The linkage engine on generated people, who live in families and are written down with errors.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use nearish_index::{Cancel, Operation, Record, Term};
use nearish_matching::link::{
    Kind, Label, Level, Linked, Linking, Matcher, Model, Outcome, Table, dedupe, fields_of, link,
};

use crate::Scratch;

const COLUMNS: [&str; 6] = ["given", "family", "born", "street", "town", "phone"];

/// An id, which is the person's number and the copy's, and the values.
type Row = (String, Vec<String>);
type Pairs = BTreeSet<(String, String)>;

/// One of so many made-up names, the first ones most often.
fn name(random: &mut Rng, kind: u64, count: u64) -> String {
    let mut letters = Rng::with_seed(kind << 32 | (random.f64().powi(2) * count as f64) as u64);
    let mut pick = |from: &str| letters.choice(Vec::from_iter(from.chars())).unwrap();
    (0..3).flat_map(|_| [pick("bdfgklmnprstvzжш"), pick("aeiouyäя")]).collect()
}

fn people(seed: u64, count: usize, copies: &[usize]) -> Vec<Row> {
    let (mut random, mut rows, mut home) = (Rng::with_seed(seed), Vec::new(), Vec::new());
    for person in 0..count {
        if home.is_empty() || random.bool() {
            let street = format!("{} {} Street", random.u8(1..99), name(&mut random, 1, 900));
            home =
                vec![name(&mut random, 2, 3000), street, name(&mut random, 3, 60), random.u32(1 << 28..).to_string()];
        }
        let born = format!("{}-{:02}-{:02}", random.u32(1941..2020), random.u32(1..=12), random.u32(1..=28));
        let values = [&[name(&mut random, 4, 900), home[0].clone(), born], &home[1..]].concat();
        for copy in 0..*random.choice(copies).unwrap() {
            rows.push((format!("{person}.{copy}"), values.iter().map(|value| recorded(value, &mut random)).collect()));
        }
    }
    rows
}

fn recorded(value: &str, random: &mut Rng) -> String {
    let mut letters = Vec::from_iter(value.chars());
    let at = random.usize(..letters.len());
    match random.u8(..100) {
        0..4 => letters.clear(),
        4..12 => letters[at] = if letters[at].is_ascii_digit() { '1' } else { letters[at.saturating_sub(1)] },
        _ => {}
    }
    letters.into_iter().collect()
}

fn table(columns: &[&str], rows: &[Row]) -> Table {
    let mut table = Table::new(columns.iter().map(|&name| name.into()).collect()).unwrap();
    rows.iter().for_each(|(id, values)| table.push(id, values).unwrap());
    table
}

fn row(id: &str, values: &[&str]) -> Row {
    (id.into(), values.iter().map(|&value| value.into()).collect())
}

fn run(tables: &[&Table], set: impl FnOnce(&mut Linking)) -> Linked {
    let (mut linking, cancel) = (Linking::default(), Cancel::default());
    set(&mut linking);
    match tables {
        [left, right] => link(left, right, &linking, &cancel).unwrap(),
        _ => dedupe(tables[0], &linking, &cancel).unwrap(),
    }
}

fn within<'a, K: Ord>(members: impl Iterator<Item = (K, &'a str)>) -> Pairs {
    let mut sets = BTreeMap::<K, Vec<&str>>::new();
    members.for_each(|(key, id)| sets.entry(key).or_default().push(id));
    let all = sets.values().flat_map(|set| set.iter().flat_map(move |a| set.iter().map(move |b| (*a, *b))));
    all.filter(|(a, b)| a < b).map(|(a, b)| (a.into(), b.into())).collect()
}

fn truth(rows: &[Row]) -> Pairs {
    within(rows.iter().map(|(id, _)| (id.split('.').next(), id.as_str())))
}

fn joined(table: &Table, linked: &Linked) -> Pairs {
    within(linked.entities.iter().enumerate().map(|(row, entity)| (entity, table.id(row))))
}

fn matches([left, right]: [&Table; 2], linked: &Linked) -> Pairs {
    let pairs = linked.pairs.iter().filter(|pair| pair.verdict.outcome == Outcome::Match);
    pairs.map(|pair| (left.id(pair.left as usize).into(), right.id(pair.right as usize).into())).collect()
}

#[track_caller]
fn assert_f1(found: &Pairs, wanted: &Pairs, least: f64) {
    let f1 = 2.0 * found.intersection(wanted).count() as f64 / (found.len() + wanted.len()) as f64;
    assert!(f1 >= least, "F1 is {f1}, with {} found and {} wanted", found.len(), wanted.len());
}

#[test]
fn duplicates_are_found_and_families_stay_apart() {
    let rows = people(1, 500, &[1, 1, 2, 3]);
    let table = table(&COLUMNS, &rows);
    let linked = run(&[&table], |_| {});
    assert_f1(&joined(&table, &linked), &truth(&rows), 0.97);

    let kinds = Vec::from_iter(linked.model.columns.iter().map(|column| column.kind));
    assert_eq!(kinds, [Kind::Name, Kind::Name, Kind::Date, Kind::Address, Kind::Name, Kind::Code]);
    assert!(linked.model.groups.iter().any(|group| group.columns.len() == 4), "{:?}", linked.model.groups);
    for verdict in linked.pairs.iter().map(|pair| &pair.verdict) {
        let shares: f32 = verdict.evidence.iter().map(|evidence| evidence.weight).sum();
        assert!((f64::from(shares) - verdict.weight).abs() < 0.01);
        assert!(verdict.evidence.iter().all(|evidence| evidence.level.is_some() || evidence.weight == 0.0));
    }
}

#[test]
fn families_stay_apart_among_the_many_who_share_a_town() {
    let mut rows = people(16, 1500, &[1, 1, 2]);
    rows.iter_mut().for_each(|(_, values)| *values = [0, 1, 2, 4].map(|column| values[column].clone()).into());
    let table = table(&["given", "family", "born", "town"], &rows);
    assert_f1(&joined(&table, &run(&[&table], |_| {})), &truth(&rows), 0.93);
}

#[test]
fn families_stay_apart_where_one_column_has_the_full_name() {
    let mut rows = people(17, 800, &[1, 1, 2]);
    for (_, values) in &mut rows {
        *values = vec![values[..2].join(" "), values[2].clone(), values[3..5].join(", ")];
    }
    let table = table(&["name", "born", "address"], &rows);
    assert_f1(&joined(&table, &run(&[&table], |_| {})), &truth(&rows), 0.9);
}

#[test]
fn the_only_family_in_a_table_and_models_of_one_product_stay_apart() {
    for count in [18, 300] {
        let alone =
            (0..count).flat_map(|seed| people(seed, 1, &[1]).into_iter().map(move |row| (seed.to_string(), row.1)));
        let mut rows = Vec::from_iter(alone);
        rows.push(row("john", &["John", "Smith", "1950-03-04", "3 Elm Road", "Leeds", "0113 496 0001"]));
        rows.push(row("jane", &["Jane", "Smith", "1982-07-19", "3 Elm Road", "Leeds", "0113 496 0001"]));
        let table = table(&COLUMNS, &rows);
        assert_eq!(joined(&table, &run(&[&table], |_| {})), Pairs::new());
    }
    let products = [
        row("1", &["Pear Phone 13 128GB Blue", "799"]),
        row("2", &["Pear Phone 13 256GB Blue", "899"]),
        row("3", &["Sonar WH-1000XM4 Headphones", "279"]),
        row("4", &["Sonar WH-1000XM5 Headphones", "379"]),
        row("5", &["Crème Kettle 1.7 l", "35"]),
    ];
    let table = table(&["title", "price"], &products);
    assert_eq!(joined(&table, &run(&[&table], |_| {})), Pairs::new());
}

#[test]
fn the_order_of_rows_the_threads_and_a_saved_model_change_nothing() {
    let mut rows = people(2, 200, &[1, 2, 6]);
    let outcome = |rows: &[Row], set: &dyn Fn(&mut Linking)| {
        let table = table(&COLUMNS, rows);
        let linked = run(&[&table], set);
        let verdicts = Vec::from_iter(linked.pairs.iter().map(|pair| pair.verdict.clone()));
        (joined(&table, &linked), verdicts, linked.model.to_json())
    };
    let first = outcome(&rows, &|_| {});
    Rng::with_seed(3).shuffle(&mut rows);
    assert_eq!(outcome(&rows, &|linking| linking.threads = 3), first);
    assert_eq!(outcome(&rows, &|linking| linking.model = Some(Model::from_json(&first.2).unwrap())), first);
}

#[test]
fn a_table_with_no_duplicates_has_none_and_a_small_one_has_its_own() {
    for (seed, count) in [(4, 20), (5, 800)] {
        let table = table(&COLUMNS, &people(seed, count, &[1]));
        assert_eq!(joined(&table, &run(&[&table], |_| {})), Pairs::new());
    }
    let rows = people(6, 15, &[1, 1, 2]);
    let table = table(&COLUMNS, &rows);
    let linked = run(&[&table], |_| {});
    // With no given name and no birthday, a record could as well be a relative's.
    let is_told =
        |id: &String| rows.iter().any(|(own, values)| own == id && !(values[0].is_empty() && values[2].is_empty()));
    let (told, doubtful): (Pairs, Pairs) = truth(&rows).into_iter().partition(|(a, b)| is_told(a) && is_told(b));
    assert_eq!(joined(&table, &linked), told);
    let listed = Pairs::from_iter(
        linked.pairs.iter().map(|pair| (rows[pair.left as usize].0.clone(), rows[pair.right as usize].0.clone())),
    );
    assert!(doubtful.is_subset(&listed));
}

#[test]
fn useless_columns_and_placeholders_do_no_harm() {
    let (mut rows, mut random) = (people(7, 400, &[1, 1, 2]), Rng::with_seed(7));
    for (number, (_, values)) in rows.iter_mut().enumerate() {
        if random.bool() {
            values[5] = "999-9999".into();
        }
        values.extend([String::new(), "yes".into(), format!("R{number:04}"), format!("{:x}", random.u128(..))]);
    }
    let table = table(&[&COLUMNS[..], &["empty", "constant", "serial", "key"]].concat(), &rows);
    let linked = run(&[&table], |_| {});
    assert_f1(&joined(&table, &linked), &truth(&rows), 0.96);
    for name in ["\"empty\"", "\"constant\"", "\"serial\"", "\"999-9999\""] {
        assert!(linked.notes.iter().any(|note| note.starts_with(name)), "{name} in {:?}", linked.notes);
    }
}

#[test]
fn a_value_that_thousands_share_costs_a_few_pairs_a_row() {
    let mut random = Rng::with_seed(8);
    let mut rows =
        Vec::from_iter((0..3000).map(|id| row(&format!("a{id}"), &["Ann Lee", &name(&mut random, 5, 1 << 30)])));
    rows.extend((0..20_000).map(|id| row(&format!("b{id}"), &["Ann Lee", "Springfield"])));
    let linked = run(&[&table(&["name", "town"], &rows)], |_| {});
    assert!(linked.compared < 20 * rows.len() as u64, "{}", linked.compared);
}

#[test]
fn tables_link_across_headers_spellings_and_split_names() {
    let rows = people(9, 500, &[1, 2, 2]);
    let (left, mut right): (Vec<_>, Vec<_>) = rows.iter().cloned().partition(|(id, _)| id.ends_with(".0"));
    for (_, values) in &mut right {
        let born = Vec::from_iter(values[2].split('-').rev()).join("/");
        *values = vec![
            born,
            values[4].to_uppercase(),
            format!("{}, {}", values[1], values[0]),
            values[3].replace("Street", "St."),
        ];
    }
    let tables = [&table(&COLUMNS, &left), &table(&["a", "b", "c", "d"], &right)];
    let linked = run(&tables, |_| {});
    let paired = Vec::from_iter(linked.model.columns.iter().map(|column| (&*column.name, &*column.sources(1)[0])));
    assert_eq!(paired, [("given + family", "c"), ("born", "a"), ("street", "d"), ("town", "b")]);
    assert!(linked.one_to_one);
    assert_f1(&matches(tables, &linked), &truth(&rows), 0.96);
}

#[test]
fn a_row_has_several_partners_only_where_the_tables_say_so() {
    let rows = people(10, 200, &[2, 3, 4]);
    let (left, right): (Vec<_>, Vec<_>) = rows.iter().cloned().partition(|(id, _)| id.ends_with(".0"));
    let tables = [&table(&COLUMNS, &left), &table(&COLUMNS, &right)];
    let wanted = truth(&rows).into_iter().filter(|(a, _)| a.ends_with(".0")).collect();
    assert_f1(&matches(tables, &run(&tables, |_| {})), &wanted, 0.97);

    let single =
        matches(tables, &run(&tables, |linking| (linking.one_to_one, linking.match_at) = (Some(true), Some(0.2))));
    assert!(single.len() > 150);
    assert_eq!(BTreeSet::from_iter(single.iter().map(|pair| &pair.0)).len(), single.len());
}

#[test]
fn each_kind_of_slip_has_its_level_and_a_rare_value_counts_for_more() {
    let mut rows = people(11, 200, &[1, 2]);
    rows.iter_mut().step_by(8).for_each(|(_, values)| values[1] = "Smith".into());
    let home = ["7 Elm Street", "Ely", "0123456789"];
    for (id, values) in [
        ("x", ["Zoë", "Quill", "1980-03-04"]),
        ("x1", ["Quill", "ZOE", "3 April 1980"]),
        ("x2", ["Z.", "Qiull", "4 Mar 1980"]),
        ("y", ["Yves", "Smith", "1950-01-01"]),
        ("y1", ["Yves", "Smith", "1950-01-01"]),
        ("z", ["Ines", "Wrabetz", "1960-02-02"]),
        ("z1", ["Ines", "Wrabetz", "1960-02-02"]),
    ] {
        rows.push(row(id, &[values, home].concat()));
    }
    let table = table(&COLUMNS, &rows);
    let linked = run(&[&table], |_| {});
    let evidence = |ids: [&str; 2]| {
        let pair = linked.pairs.iter().find(|pair| [pair.left, pair.right].map(|row| table.id(row as usize)) == ids);
        &pair.unwrap().verdict.evidence[..3]
    };
    let levels = |ids| Vec::from_iter(evidence(ids).iter().filter_map(|evidence| evidence.level));
    assert_eq!(levels(["x", "x1"]), [Level::Swapped; 3]);
    assert_eq!(levels(["x", "x2"]), [Level::Initial, Level::Typo, Level::Same]);
    assert!(evidence(["z", "z1"])[1].weight > evidence(["y", "y1"])[1].weight + 1.0);
}

#[test]
fn a_record_that_fits_two_strangers_joins_one() {
    let mut rows = people(12, 200, &[1, 2]);
    rows.push(row("a", &["Ada", "Voss", "1950-05-05", "1 Oak Road", "Ely", "1234567"]));
    rows.push(row("b", &["Ben", "Kamau", "1991-09-19", "88 Quay Lane", "Hull", "9876501"]));
    rows.push(row("bridge", &["Ada", "Voss", "", "88 Quay Lane", "Hull", "9876501"]));
    let table = table(&COLUMNS, &rows);
    let linked = run(&[&table], |linking| linking.match_at = Some(1e-5));
    let bridged = linked.pairs.iter().filter(|pair| table.id(pair.right as usize) == "bridge");
    let bridged =
        Vec::from_iter(bridged.filter(|pair| table.id(pair.left as usize).len() == 1).map(|pair| pair.verdict.outcome));
    assert!(bridged.contains(&Outcome::Match) && bridged.contains(&Outcome::Review), "{bridged:?}");
    assert!(!joined(&table, &linked).contains(&("a".into(), "b".into())));
}

#[test]
fn labels_hold_and_teach() {
    // Half of the second copies have another given name, which with no labels makes them relatives.
    let alone = (0..250)
        .flat_map(|seed| people(seed, 1, &[2]).into_iter().map(move |(id, values)| (format!("{seed}{id}"), values)));
    let (mut rows, mut random) = (Vec::from_iter(alone), Rng::with_seed(13));
    for (id, values) in &mut rows {
        values.remove(2);
        if id.ends_with(".1") && random.bool() {
            values[0] = name(&mut random, 4, 900);
        }
    }
    let table = table(&["given", "family", "street", "town", "phone"], &rows);
    let wanted = truth(&rows);
    let label = |(left, right): &(String, String), same| Label { left: left.clone(), right: right.clone(), same };
    let unaided = joined(&table, &run(&[&table], |_| {}));
    let denied = unaided.first().unwrap();
    let mut labels = Vec::from_iter(wanted.iter().skip(5).step_by(8).map(|pair| label(pair, true)));
    labels.push(label(denied, false));
    let taught = joined(&table, &run(&[&table], |linking| linking.labels = labels.clone()));
    assert!(labels.iter().all(|it| taught.contains(&(it.left.clone(), it.right.clone())) == it.same));
    let right = |found: &Pairs| found.intersection(&wanted).count();
    assert!(right(&taught) > right(&unaided) + labels.len(), "{} and {}", right(&taught), right(&unaided));
}

#[test]
fn a_live_match_finds_what_comparing_every_record_would() {
    let rows = people(14, 300, &[1, 2]);
    let matcher = Matcher::new(run(&[&table(&COLUMNS, &rows)], |_| {}).model).unwrap();
    let record = |(id, values): &Row| {
        let filled = COLUMNS.iter().zip(values).filter(|(_, value)| !value.is_empty());
        let terms = filled.map(|(&field, text)| Term { text: text.clone(), field: field.into(), ..Term::default() });
        Record { id: id.clone(), terms: terms.collect(), ..Record::default() }
    };
    let (stored, asked): (Vec<_>, Vec<_>) = rows.iter().map(record).partition(|record| record.id.ends_with(".0"));
    let (scratch, cancel) = (Scratch::with(stored[..200].to_vec()), Cancel::default());
    scratch.collection.write(stored[200..].iter().cloned().map(Operation::Put).collect(), None).unwrap();
    let all = Vec::from_iter(stored.iter().map(fields_of));
    let all = Vec::from_iter(all.iter().map(Vec::as_slice));
    let candidates = |fields: &[_]| matcher.candidates(&scratch.collection, fields, None, &cancel).unwrap();
    for fields in asked.iter().step_by(5).map(fields_of) {
        let plain = matcher.compare(&scratch.collection, &[&fields], &all, &cancel).unwrap();
        assert_eq!(
            candidates(&fields)[0].1.weight,
            plain.iter().map(|verdict| verdict.weight).fold(f64::MIN, f64::max)
        );
    }
    assert_eq!(candidates(all[0])[0].1.outcome, Outcome::Match);
    let copies = (0..3000).map(|copy| Operation::Put(Record { id: format!("copy{copy}"), ..stored[1].clone() }));
    scratch.collection.write(copies.collect(), None).unwrap();
    assert_eq!(candidates(all[1])[0].1.outcome, Outcome::Match);
    scratch.collection.write(vec![Operation::Delete(stored[0].id.clone())], None).unwrap();
    assert!(candidates(all[0]).iter().all(|(record, _)| record.id != stored[0].id));
}

#[test]
fn odd_values_cause_no_panic() {
    let (mut random, pieces) = (
        Rng::with_seed(15),
        ["", " ", "0", "1", "12", "-", "/", ".", ",", "é", "中", "\u{301}", "😀", "May", "@", ":", "'", "1999"],
    );
    for _ in 0..150 {
        let (width, counts) = (random.usize(1..4), [random.usize(1..25), random.usize(1..4)]);
        let mut value = || String::from_iter((0..random.usize(..6)).map(|_| *random.choice(&pieces).unwrap()));
        let [left, right] = counts.map(|count| {
            table(
                &COLUMNS[..width],
                &Vec::from_iter((0..count).map(|id| (id.to_string(), (0..width).map(|_| value()).collect()))),
            )
        });
        let (linking, cancel) = (Linking::default(), Cancel::default());
        for result in [dedupe(&left, &linking, &cancel), link(&left, &right, &linking, &cancel)] {
            match result {
                Ok(linked) => assert_eq!(Model::from_json(&linked.model.to_json()).unwrap(), linked.model),
                Err(error) => assert!(error.to_string().starts_with("no column can be compared"), "{error}"),
            }
        }
    }
}
