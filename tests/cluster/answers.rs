//! Any node gives what a single node would.

use fastrand::Rng;
use nearish_client::{Collection, CollectionInfo, CompareOptions, LoadOptions, Record, SearchOptions};

use super::Single;
use super::rig::Rig;
use super::samples::{assert_alike, exported, id, record, records, searches, text};

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn every_node_answers_as_a_single_one_would() {
    let (rig, single, rng) = (Rig::start(&[]).await, Single::start().await, &mut Rng::with_seed(1));
    let (nodes, single, first) = (rig.through_each(), &single.collection, records(rng, 600));
    rig.load(first.clone(), 4, 2).await;
    single.load(first, &LoadOptions::new()).await.unwrap();

    // Each change is read at once through another node.
    for round in 0..9 {
        let (writer, reader) = (&nodes[round % 3], &nodes[(round + 1) % 3]);
        let new = Vec::from_iter((0..20).map(|step| record(rng, 13 * round + 37 * step)));
        let gone = Vec::from_iter((0..30).map(|_| id(rng.usize(..700))));
        assert_eq!(writer.delete(&gone).await.unwrap(), single.delete(&gone).await.unwrap());
        if round % 4 == 3 {
            let load = async |collection: &Collection| collection.load(new.clone(), &LoadOptions::new()).await.unwrap();
            assert_eq!(load(writer).await, load(single).await);
        } else {
            assert_eq!(writer.put(new.clone()).await.unwrap(), single.put(new.clone()).await.unwrap());
        }
        assert_eq!(reader.get(&new[0].id).await.unwrap(), single.get(&new[0].id).await.unwrap());
        assert_alike(reader, single, rng).await;
    }

    let queries = Vec::from_iter((0..12).map(|_| text(rng)).chain([" ".into()]));
    for (options, node) in searches().iter().zip(nodes.iter().cycle()) {
        let batch =
            async |collection: &Collection| collection.search_batch(&queries, options).into_vec().await.unwrap();
        assert_eq!(batch(node).await, batch(single).await, "{options:?}");
    }
    for metric in ["", "tfidf", "ngram-tfidf"] {
        let compare = async |it: &Collection| {
            it.compare(queries.iter().zip(&queries[1..]), &CompareOptions::new().metric(metric)).await.unwrap()
        };
        assert_eq!(compare(&nodes[1]).await, compare(single).await, "{metric}");
    }
    let facts = |it: CollectionInfo| (it.records, it.terms, it.sequence_number, it.fields, it.attributes, it.settings);
    assert_eq!(facts(nodes[2].info().await.unwrap()), facts(single.info().await.unwrap()));

    let replace = async |it: &Collection| {
        it.load(records(&mut Rng::with_seed(1), 300), &LoadOptions::new().replace(true)).await.unwrap()
    };
    assert_eq!(replace(&nodes[1]).await, replace(single).await);
    assert_alike(&nodes[2], single, rng).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn bad_input_is_refused_as_on_a_single_node_and_on_every_shard() {
    let (rig, single, rng) = (Rig::start(&[]).await, Single::start().await, &mut Rng::with_seed(2));
    let (node, single, mut all) = (&rig.through_each()[1], &single.collection, records(rng, 40));
    all[0].attributes = Record::new("", [""]).with_attribute("rare", "yes").attributes;
    rig.load(all.clone(), 5, 1).await;
    single.load(all, &LoadOptions::new()).await.unwrap();

    let options = SearchOptions::new;
    let only_one_shard_knows = options().filter("rare", "yes").metric("osa");
    assert_eq!(node.search("ka", &only_one_shard_knows).await.unwrap().hits[0].id, id(0));
    for (query, options) in [
        (" ", options()),
        ("ka", options().metric("osaa")),
        ("ka", options().filter("kinds", "herb")),
        ("ka", options().field("nome")),
        ("ka", options().metric("tfidf").max_edits(1)),
    ] {
        let refusal = async |it: &Collection| it.search(query, &options).await.unwrap_err().to_string();
        assert_eq!(refusal(node).await, refusal(single).await);
    }
    let mut half_bad = Vec::from_iter((100..120).map(|number| record(rng, number)));
    half_bad.push(Record::new("blank", [" "]));
    let refusal = async |it: &Collection| it.put(half_bad.clone()).await.unwrap_err().to_string();
    assert_eq!(refusal(node).await, refusal(single).await);
    assert_eq!(node.get("none").await.unwrap_err().to_string(), single.get("none").await.unwrap_err().to_string());
    assert_eq!(exported(node).await, exported(single).await);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nats-server"]
async fn writes_and_replies_larger_than_a_nats_message_arrive_whole() {
    let (rig, single, rng) = (Rig::start(&[]).await, Single::start().await, &mut Rng::with_seed(3));
    let heavy = |record: Record| record.with_attribute("note", "é".repeat(2000));
    let all = Vec::from_iter(records(rng, 1500).into_iter().map(heavy));
    single.collection.load(all.clone(), &LoadOptions::new()).await.unwrap();
    let everything = SearchOptions::new().metric("jaro").min_score(0.0).limit(0).include_records(true);
    let expected = single.collection.search("kalin", &everything).await.unwrap();
    assert!(prost::Message::encoded_len(&expected) > 4 << 20);

    for shards in [1, 2] {
        rig.load(all[..1000].into(), shards, 1).await;
        for node in rig.through_each() {
            node.put(all[1000..].to_vec()).await.unwrap();
            assert!(node.search("kalin", &everything).await.unwrap() == expected);
        }
    }
}
