//! Faults of retrieval, ranking and folding that fuzzy-search tools are known to have had.

use crate::harness::Sandbox;

#[track_caller]
fn assert_within(edits: &str, stored: &str, query: &str, expected: &[&str]) {
    assert_eq!(Sandbox::loaded(stored).found(&[query, "--max-edits", edits]), expected);
}

/// The given key of each hit in `c`.
fn figures(sandbox: &Sandbox, key: &str, args: &[&str]) -> Vec<f64> {
    let answer = sandbox.json(&[&["search", "c"], args].concat()).remove(0);
    answer["hits"].as_array().unwrap().iter().map(|hit| hit[key].as_f64().unwrap()).collect()
}

#[test]
fn an_exact_match_beats_heavier_near_ones() {
    assert_within("1", "text,weight\ncard,900\ncarts,800\ncart,1\n", "cart", &["cart", "carts", "card"]);
}

#[test]
fn two_near_words_do_not_beat_one_exact() {
    let sandbox = Sandbox::loaded("marbel garbles\nmarble\n");
    for flags in [&[][..], &["--metric", "osa"], &["--metric", "words", "--max-edits", "2"]] {
        assert_eq!(sandbox.found(&[&["marble"], flags].concat()), ["marble", "marbel garbles"]);
    }
}

#[test]
fn each_hit_has_its_own_distance() {
    let sandbox = Sandbox::loaded("chars\ncard\ncart\n");
    assert_eq!(sandbox.found(&["cart", "--max-edits", "2"]), ["cart", "card", "chars"]);
    assert_eq!(figures(&sandbox, "raw", &["cart", "--max-edits", "2"]), [0.0, 1.0, 2.0]);
}

#[test]
fn an_exact_hit_does_not_hide_its_neighbours() {
    assert_within("1", "kettle\nnettle\n", "kettle", &["kettle", "nettle"]);
}

#[test]
fn a_typo_is_found_wherever_it_is() {
    assert_within("1", "sodium\n", "podium", &["sodium"]);
    assert_within("1", "irons\n", "iron", &["irons"]);
    assert_within("1", "crystalline\n", "crystaloine", &["crystalline"]);
    assert_within("1", "Psoriasis of scalp\n", "soriasis of scalp", &["Psoriasis of scalp"]);
    let sandbox = Sandbox::loaded("irons\nPsoriasis of scalp\n");
    assert_eq!(sandbox.found(&["iron", "--prefix", "--max-edits", "1"]), ["irons"]);
    assert_eq!(sandbox.found(&["soriasis", "--metric", "words", "--max-edits", "1"]), ["Psoriasis of scalp"]);
}

#[test]
fn a_deleted_word_is_not_suggested() {
    let sandbox = Sandbox::loaded("mint\n");
    sandbox.run(&["put", "c", "tint", "tint"]);
    sandbox.run(&["delete", "c", "mint", "tint"]);
    sandbox.run(&["put", "c", "hint", "hint"]);
    assert_eq!(sandbox.found(&["lint", "--max-edits", "1"]), ["hint"]);
}

#[test]
fn a_score_equal_to_the_floor_is_kept() {
    assert_eq!(Sandbox::loaded("oxe\n").found(&["ox", "--metric", "indel", "--min-score", "0.8"]), ["oxe"]);
}

#[test]
fn a_term_finds_itself_with_a_perfect_score() {
    let sandbox = Sandbox::loaded("Harbour Library\nherpes\nλόγος\n");
    for query in ["Harbour Library", "herpes", "λόγος"] {
        for metric in ["blend", "osa", "jaro-winkler", "jaccard", "trigram", "words"] {
            assert_eq!(sandbox.found(&[query, "--metric", metric, "--min-score", "1"]), [query]);
        }
    }
}

#[test]
fn the_floor_and_the_score_agree_under_any_folding() {
    let sandbox = Sandbox::loaded("Cardiac\n");
    let scores = |floor| figures(&sandbox, "score", &["cardiac", "--metric", "jaccard", "--min-score", floor]);
    assert_eq!(scores("0.7"), [1.0]);
    sandbox.run(&["load", "c", "input.txt", "--replace", "--fold", "none"]);
    assert_eq!((scores("0.7"), scores("0.5")), (vec![], vec![0.5]));
}

#[test]
fn the_case_of_a_query_does_not_change_its_hits() {
    let sandbox = Sandbox::loaded("chest wall\nchest pain\n");
    let hits = |query| sandbox.json(&["search", "c", query]).remove(0)["hits"].take();
    assert_eq!(hits("Chest Wall."), hits("chest wall."));
}

#[test]
fn the_term_as_typed_wins_a_tie() {
    assert_within("0", "id,text,weight\n1,AIDS,1\n2,aids,9\n", "AIDS", &["1", "2"]);
    assert_within("0", "id,text,weight\n1,AIDS,9\n2,aids,1\n", "aids", &["2", "1"]);
    assert_within("0", "sor\nsør\n", "sør", &["sør", "sor"]);
}

#[test]
fn folding_can_be_turned_off() {
    let sandbox = Sandbox::new();
    sandbox.pipe("sor\nsør\n", &["load", "c", "-", "--fold", "none"]);
    assert_eq!(sandbox.found(&["sør", "--max-edits", "0"]), ["sør"]);
}

#[test]
fn records_that_share_a_synonym_come_by_weight_then_label_then_id() {
    let stored = "id,text,weight\n1,chill,0\n1,cold,0\n2,cold,0\n3,cold,0\n4,coryza,5\n4,cold,5\n";
    assert_within("0", stored, "cold", &["4", "2", "3", "1"]);
}

#[test]
fn digits_are_part_of_a_name() {
    assert!(Sandbox::loaded("7305 Ltd\n").found(&["Willow Ltd", "--min-score", "0.5"]).is_empty());
    let sandbox = Sandbox::loaded("diabetes type 2\ndiabetis type 1\n");
    assert_eq!(figures(&sandbox, "raw", &["diabetes type 1", "--metric", "osa"]), [1.0, 1.0]);
    for metric in ["osa", "blend"] {
        assert_eq!(sandbox.found(&["diabetes type 1", "--metric", metric, "--same-numbers"]), ["diabetis type 1"]);
    }
}

#[test]
fn an_edit_costs_one_whatever_it_touches() {
    let sandbox = Sandbox::loaded("tea pot\nElms Farm\nburn\nbug\n東京\n大阪\n");
    assert_eq!(figures(&sandbox, "raw", &["teapot", "--metric", "osa", "--limit", "1"]), [1.0]);
    assert!((figures(&sandbox, "score", &["Elm Farm", "--metric", "osa"])[0] - 8.0 / 9.0).abs() < 1e-12);
    assert_eq!(sandbox.found(&["bum", "--max-edits", "2"]), ["bug", "burn"]);
    assert_eq!(sandbox.found(&["東京", "--max-edits", "1"]), ["東京"]);
}

#[test]
fn ligatures_match_their_spelled_out_form() {
    assert_within("0", "œdema\n", "oedema", &["œdema"]);
    assert_within("0", "Straße\n", "STRASSE", &["Straße"]);
}

#[test]
fn biomedical_folding_spells_out_greek_letters() {
    let sandbox = Sandbox::new();
    sandbox.pipe("TGF-β\n", &["load", "c", "-", "--fold", "biomedical"]);
    assert_eq!(sandbox.found(&["tgf-beta", "--max-edits", "0"]), ["TGF-β"]);
}

#[test]
fn by_default_the_exact_term_comes_first_however_heavy_the_rest() {
    let stored =
        "text,weight\ncard,900\ncarts,800\ncart,1\nacute kidney failure,900\nfailure kidney,900\nkidney failure,1\n";
    let sandbox = Sandbox::loaded(stored);
    for query in ["cart", "kidney failure"] {
        let scores = figures(&sandbox, "score", &[query]);
        assert_eq!(sandbox.found(&[query])[0], query);
        assert!(scores[0] == 1.0 && scores[1] < 1.0, "{scores:?}");
    }
}

#[test]
fn a_floor_does_not_lose_a_pair_that_is_over_it() {
    let sandbox = Sandbox::loaded("west gate\n");
    let scores = |floor| figures(&sandbox, "score", &["east gate", "--metric", "token-set", "--min-score", floor]);
    assert_eq!(scores("0.8"), scores("0"));
    assert!((scores("0.8")[0] - 8.0 / 9.0).abs() < 1e-12);
}

#[test]
fn a_subset_of_words_comes_after_the_exact_term() {
    let sandbox = Sandbox::loaded("acute kidney failure\nkidney failure\n");
    assert_eq!(sandbox.found(&["kidney failure", "--metric", "token-set"])[0], "kidney failure");
}

#[test]
fn a_query_word_is_paired_with_one_stored_word() {
    let sandbox = Sandbox::loaded("delta delta deltas\n");
    for metric in ["blend", "soft-tfidf", "words"] {
        assert!(figures(&sandbox, "score", &["delta", "--metric", metric])[0] < 1.0, "{metric}");
    }
}

#[test]
fn a_reordered_name_with_a_part_left_out_is_found_under_the_exact_one() {
    let sandbox = Sandbox::loaded("Works, Granite Valley\nGranite Works\nHarbour Library\n");
    for metric in ["blend", "tfidf", "words"] {
        let found = sandbox.found(&["Granite Works", "--metric", metric]);
        assert_eq!(found[..2], ["Granite Works", "Works, Granite Valley"], "{metric}");
    }
}

#[test]
fn merged_glyphs_are_a_cheap_edit_for_ocr() {
    assert_eq!(Sandbox::loaded("burn\nbug\n").found(&["bum", "--metric", "weighted-edit:table=ocr"]), ["burn", "bug"]);
}

#[test]
fn short_words_get_no_typos_by_default() {
    assert_eq!(Sandbox::loaded("東京\n大阪\n").found(&["東京", "--metric", "words"]), ["東京"]);
}
