//! The rules of entities, under a model in which each of four codes gives 10 bits for, or 4 against.

use std::{collections::BTreeSet, sync::Arc, thread};

use nearish_index::{Cancel, Database, LoadOptions, Operation, Record, Result, Term};
use nearish_matching::{
    link::{Label, Linking, Model, Outcome},
    resolve::{Judgement, Resolved, Resolver, Resolvers},
};
use serde_json::json;
use tempfile::TempDir;

const COLUMNS: [&str; 4] = ["a", "b", "c", "d"];

/// A new record has odds of 2^-12, so one code that agrees is a doubt, and two are a match.
fn model() -> Model {
    let levels = json!({"same": {"m": 0.9375, "u": 0.000916}, "different": {"m": 0.0625, "u": 1.0}});
    let columns = COLUMNS.map(|name| json!({"name": name, "kind": "code", "typical_share": 0, "levels": levels}));
    let model =
        json!({"format": 1, "match_at": 0.6, "review_at": 0.1, "prior": 0.5, "records": 4096, "columns": columns});
    Model::from_json(&model.to_string()).unwrap()
}

/// A letter for each column's code, or `_` for a blank.
fn fields(letters: &str) -> Vec<(String, String)> {
    let filled = COLUMNS.iter().zip(letters.chars()).filter(|(_, letter)| *letter != '_');
    filled
        .map(|(name, letter)| (name.to_string(), format!("{letter}{letter}{letter}{letter}{letter}{letter}{name}")))
        .collect()
}

fn record(id: &str, letters: &str) -> Record {
    let terms = fields(letters).into_iter().map(|(field, text)| Term { text, field, ..Term::default() });
    Record { id: id.into(), terms: terms.collect(), ..Record::default() }
}

struct People {
    resolver: Arc<Resolver>,
    database: Database,
    folder: TempDir,
}

impl People {
    fn new() -> Self {
        let people = Self::open(TempDir::new().unwrap());
        people.resolver.set_model(&model(), &Cancel::default()).unwrap();
        people
    }

    fn open(folder: TempDir) -> Self {
        let database = Database::open(folder.path()).unwrap();
        Self { resolver: Resolvers::new(database.clone()).of("people"), database, folder }
    }

    fn restart(self) -> Self {
        self.database.close();
        Self::open(self.folder)
    }

    fn resolve(&self, id: &str, letters: &str) -> Resolved {
        self.resolver.resolve(Some(id), &fields(letters), None, &Cancel::default()).unwrap()
    }

    fn judge(&self, left: &str, right: &str, judgement: Judgement) -> Result<[String; 2]> {
        self.resolver.judge([left, right], judgement, None, &Cancel::default())
    }

    fn load(&self, records: &[(&str, &str)], replace: bool) -> Result<()> {
        let mut load = self.resolver.load(LoadOptions { replace, ..LoadOptions::default() })?;
        records.iter().try_for_each(|(id, letters)| load.add(record(id, letters)))?;
        load.commit(&Cancel::default()).map(drop)
    }

    fn build(&self, labels: &[(&str, &str, bool)]) -> Result<()> {
        let mut linking = Linking::default();
        linking.model = Some(model());
        linking.labels = labels.iter().map(|&(a, b, same)| Label { left: a.into(), right: b.into(), same }).collect();
        self.resolver.build(linking, &Cancel::default()).map(drop)
    }

    fn delete(&self, id: &str) -> Result<()> {
        self.resolver.write(vec![Operation::Delete(id.into())], None).map(drop)
    }

    fn entity(&self, record: &str) -> String {
        self.resolver.entity_of(record).unwrap()
    }

    /// The ids of an entity's records, end to end.
    fn members(&self, entity: &str) -> String {
        self.resolver.entity(entity, "", 100).unwrap().records.into_iter().map(|record| record.id).collect()
    }

    fn doubts(&self) -> Vec<String> {
        let doubts = self.resolver.reviews("", 100, &Cancel::default()).unwrap().doubts;
        doubts.into_iter().map(|doubt| doubt.record.id + &doubt.other.record.id).collect()
    }

    fn sequence(&self) -> u64 {
        self.database.collection("people").unwrap().sequence()
    }
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, part: &str) {
    let message = result.err().expect("it was not refused").to_string();
    assert!(message.contains(part), "{message}");
}

#[test]
fn a_record_that_bridges_two_entities_merges_them_and_both_ids_lead_on() {
    let people = People::new();
    let (first, second) = (people.resolve("1", "kk__"), people.resolve("2", "__kk"));
    assert_eq!(second.matched.outcome, Outcome::NoMatch);
    let bridge = people.resolve("3", "kkkk");
    assert_eq!(bridge.matched.outcome, Outcome::Match);
    assert_eq!(BTreeSet::from([&bridge.entity, &bridge.merged[0]]), BTreeSet::from([&first.entity, &second.entity]));
    let people = people.restart();
    assert_eq!([people.members(&first.entity), people.members(&second.entity)], ["123", "123"]);
}

#[test]
fn one_pair_does_not_outvote_the_other_members() {
    let people = People::new();
    let entity = people.resolve("1", "kkkk").entity;
    people.resolve("2", "kkkk");
    people.resolve("3", "kkkk");
    people.resolve("4", "xxkk");
    people.judge("1", "4", Judgement::Same).unwrap();
    let stranger = people.resolve("5", "xx__");
    assert_eq!(
        (stranger.matched.candidates[0].verdict.outcome, stranger.matched.outcome),
        (Outcome::Match, Outcome::Review)
    );
    assert_eq!((people.members(&entity), people.doubts()), ("1234".into(), vec!["54".into()]));
}

#[test]
fn doubts_are_paged_until_verdicts_settle_them() {
    let people = People::new();
    for (id, letters) in [("1", "kkkk"), ("2", "k___"), ("3", "xxxx"), ("4", "_x__")] {
        people.resolve(id, letters);
    }
    let page = people.resolver.reviews("", 1, &Cancel::default()).unwrap();
    let rest = people.resolver.reviews(&page.next.unwrap(), 1, &Cancel::default()).unwrap();
    assert_eq!((&*page.doubts[0].record.id, &*rest.doubts[0].record.id, rest.next), ("2", "4", None));
    people.judge("1", "2", Judgement::Same).unwrap();
    assert_eq!(people.doubts(), ["43"]);
    people.judge("3", "4", Judgement::NotSame).unwrap();
    people.build(&[]).unwrap();
    assert!(people.doubts().is_empty());
}

#[test]
fn not_the_same_splits_and_nothing_joins_them_again() {
    let people = People::new();
    let entity = people.resolve("1", "kkkx").entity;
    people.resolve("2", "kkky");
    people.resolve("3", "kkky");
    let [left, right] = people.judge("1", "2", Judgement::NotSame).unwrap();
    assert_eq!((people.members(&left), people.members(&right), &right), ("1".into(), "23".into(), &entity));
    assert!(people.resolve("4", "kkk_").merged.is_empty());
    people.resolve("1", "kkky");
    people.resolver.write(vec![Operation::Put(record("2", "kkky"))], None).unwrap();
    people.load(&[("1", "kkky")], false).unwrap();
    people.build(&[]).unwrap();
    assert_eq!([people.entity("1"), people.entity("2")], [left, right]);
}

#[test]
fn a_contradiction_names_the_verdicts_until_one_is_withdrawn() {
    let people = People::new();
    people.load(&[("1", "kkkk"), ("2", "mmmm"), ("3", "xxxx")], false).unwrap();
    people.judge("1", "2", Judgement::Same).unwrap();
    people.judge("2", "3", Judgement::Same).unwrap();
    assert_refused(people.judge("1", "3", Judgement::NotSame), r#""3" is the same as "2" is the same as "1""#);
    assert_refused(people.build(&[("1", "3", false)]), "are not the same, and others join them");
    people.judge("3", "2", Judgement::Withdraw).unwrap();
    people.judge("1", "3", Judgement::NotSame).unwrap();
    assert_refused(people.judge("2", "3", Judgement::Same), r#""1" and "3" are not the same"#);
    assert_refused(people.judge("2", "3", Judgement::Withdraw), "no verdict");
    assert_eq!(people.members(&people.entity("2")), "12");
}

#[test]
fn a_build_keeps_ids_merges_what_was_put_and_splits_by_a_label() {
    let people = People::open(TempDir::new().unwrap());
    people.load(&[("1", "kkkk"), ("2", "kkk_"), ("3", "xxxx")], false).unwrap();
    people.build(&[]).unwrap();
    let (entity, other) = (people.entity("1"), people.entity("3"));
    people.load(&[("0", "_kkk")], false).unwrap();
    let alone = people.entity("0");
    assert_eq!([people.members(&entity), people.members(&alone)], ["12", "0"]);
    people.build(&[]).unwrap();
    assert_eq!([people.entity("0"), people.entity("3"), people.members(&alone)], [entity, other, "012".into()]);
    people.build(&[("1", "2", false)]).unwrap();
    people.build(&[]).unwrap();
    assert_ne!(people.entity("1"), people.entity("2"));
}

#[test]
fn deletes_and_loads_lose_no_id_or_verdict_in_silence() {
    let people = People::new();
    let ids = [("1", "kkkk"), ("2", "xxxx")].map(|(id, letters)| people.resolve(id, letters).entity);
    people.judge("1", "2", Judgement::Same).unwrap();
    assert_refused(people.delete("1"), "withdraw it");
    assert_refused(people.load(&[("1", "kkkk")], true), r#"the record "2", which holds a verdict"#);
    people.judge("1", "2", Judgement::Withdraw).unwrap();
    people.resolve("3", "kkkk");
    ["1", "2"].into_iter().try_for_each(|id| people.delete(id)).unwrap();
    assert_eq!(ids.each_ref().map(|id| people.members(id)), ["3", "3"]);
    people.delete("3").unwrap();
    assert!(!ids.contains(&people.resolve("1", "kkkk").entity));

    let mut load = people.resolver.load(LoadOptions::default()).unwrap();
    load.add(record("4", "mmmm")).unwrap();
    people.resolve("4", "kkkk");
    assert_refused(load.commit(&Cancel::default()), "changed during the load");
}

#[test]
fn a_retry_gets_the_first_answer_and_writes_nothing() {
    let mut people = People::new();
    people.load(&[("1", "kk__"), ("2", "__kk")], false).unwrap();
    let ask = |people: &People, letters| people.resolver.resolve(None, &fields(letters), Some("q"), &Cancel::default());
    let put = |people: &People| people.resolver.write(vec![Operation::Put(record("5", "xxxx"))], Some("p")).unwrap();
    let judge = |people: &People| people.resolver.judge(["1", "5"], Judgement::Same, Some("j"), &Cancel::default());
    let (first, receipt) = (ask(&people, "kkkk").unwrap(), put(&people));
    judge(&people).unwrap();
    people.judge("1", "5", Judgement::Withdraw).unwrap();
    people = people.restart();
    let (sequence, again) = (people.sequence(), ask(&people, "kkkk").unwrap());
    assert_eq!((again.id, again.entity, &again.merged), (first.id, first.entity, &first.merged));
    assert_eq!((first.merged.len(), put(&people)), (1, receipt));
    judge(&people).unwrap();
    assert_refused(ask(&people, "mmmm"), "already used");
    assert_eq!(people.sequence(), sequence);
}

#[test]
fn callers_who_resolve_one_person_at_once_get_one_entity() {
    let people = People::new();
    let resolve = || people.resolver.resolve(None, &fields("ééé東"), None, &Cancel::default()).unwrap().entity;
    let entities = thread::scope(|scope| [(); 8].map(|()| scope.spawn(resolve)).map(|caller| caller.join().unwrap()));
    assert_eq!(BTreeSet::from(entities.clone()).len(), 1);
    assert_eq!(people.resolver.entity(&entities[0], "", 1).unwrap().size, 8);
}

#[test]
fn no_sequence_of_changes_breaks_a_verdict_or_an_id() {
    let (people, mut random) = (People::new(), fastrand::Rng::with_seed(8));
    let (mut verdicts, mut given) = (Vec::new(), BTreeSet::new());
    for _ in 0..150 {
        let [a, b] = [(); 2].map(|()| random.u8(..14).to_string());
        let letters: String =
            (0..4).map(|place| random.choice(&['k', 'é', 'x', '_'][..3 + place % 2]).unwrap()).collect();
        match random.u8(..12) {
            0 => drop(people.build(&[])),
            1 => people.load(&[(&a, &letters)], false).unwrap(),
            kind @ 2..=4 => {
                let judgement = if kind == 2 { Judgement::Same } else { Judgement::NotSame };
                verdicts.extend(people.judge(&a, &b, judgement).ok().map(|_| (a, b, kind == 2)));
            }
            _ => drop(given.insert(people.resolve(&a, &letters).entity)),
        }
        assert!(verdicts.iter().all(|(a, b, same)| (people.entity(a) == people.entity(b)) == *same));
        assert!(given.iter().all(|id| !people.members(id).is_empty()));
    }
    assert!(verdicts.len() > 10);
}
