"""Splink on DuckDB, set up for the generated people as its documentation advises: `splink_dedupe.py CSV FOLDER`.

It writes entities-T.csv for each threshold T, and prints how many seconds it took to have the first of them.
"""

import sys
import time
from pathlib import Path

import duckdb
import splink.comparison_level_library as level
import splink.comparison_library as compare
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

THRESHOLDS = [0.95, 0.5, 0.8, 0.99, 0.999, 0.9999, 0.99999]
"""The first is the documentation's. The others are tried afterwards, off the clock."""

CLEANED = """
    create table people as select id::integer as unique_id,
        lower(strip_accents(first_name)) as first_name, lower(strip_accents(surname)) as surname, born, sex,
        regexp_replace(regexp_replace(regexp_replace(regexp_replace(regexp_replace(lower(strip_accents(address)),
            ' street$', ' st'), ' road$', ' rd'), ' avenue$', ' ave'), ' lane$', ' ln'), ' close$', ' cl') as address,
        lower(strip_accents(town)) as town, postcode, phone, email,
        concat_ws(' ', lower(strip_accents(first_name)), lower(strip_accents(surname))) as full_name
    from read_csv(?, all_varchar = true)
"""


def home() -> compare.CustomComparison:
    """One comparison for all that a household shares. Counted apart, these columns make every family one person."""
    columns, near = ["address", "town", "postcode", "phone"], "levenshtein(address_l, address_r) <= 2"
    return compare.CustomComparison(
        output_column_name="home",
        comparison_levels=[
            level.And(*map(level.NullLevel, columns)),
            level.CustomLevel(f"phone_l = phone_r or ({near} and (town_l = town_r or postcode_l = postcode_r))"),
            level.CustomLevel("postcode_l = postcode_r or address_l = address_r"),
            level.ExactMatchLevel("town", term_frequency_adjustments=True),
            level.ElseLevel(),
        ],
    )


def settings() -> SettingsCreator:
    born = [
        level.NullLevel("born"),
        level.ExactMatchLevel("born"),
        level.CustomLevel("born_l = concat(born_r[1:5], born_r[9:10], '-', born_r[6:7])"),
        level.LevenshteinLevel("born", 1),
        level.LevenshteinLevel("born", 2),
        level.ElseLevel(),
    ]
    return SettingsCreator(
        link_type="dedupe_only",
        comparisons=[
            compare.ForenameSurnameComparison("first_name", "surname", forename_surname_concat_col_name="full_name"),
            compare.CustomComparison(output_column_name="born", comparison_levels=born),
            compare.ExactMatch("sex"),
            home(),
            compare.LevenshteinAtThresholds("email", [2]),
        ],
        blocking_rules_to_generate_predictions=[
            block_on("first_name", "surname"),
            block_on("surname", "born"),
            block_on("first_name", "born"),
            block_on("postcode", "born"),
            block_on("postcode", "first_name"),
            block_on("address", "town"),
            block_on("phone"),
            block_on("email"),
        ],
    )


def main(source: Path, folder: Path) -> None:
    started, connection = time.perf_counter(), duckdb.connect()
    connection.execute(CLEANED, [str(source)])
    linker = Linker(DuckDBAPI(connection).register("people"), settings(), log_level="ERROR")
    sure = [block_on("first_name", "surname", "born"), block_on("email")]
    linker.training.estimate_probability_two_random_records_match(sure, recall=0.6)
    linker.training.estimate_u_using_random_sampling(max_pairs=5e6, seed=1)
    for rule in (block_on("first_name", "surname"), block_on("email")):
        linker.training.estimate_parameters_using_expectation_maximisation(rule)
    pairs = linker.inference.predict(threshold_match_probability=min(THRESHOLDS))
    for threshold in THRESHOLDS:
        clusters = linker.clustering.cluster_pairwise_predictions_at_threshold(pairs, threshold)
        rows = connection.sql(f"select unique_id as id, cluster_id as entity from {clusters.physical_name}")
        rows.write_csv(str(folder / f"entities-{threshold}.csv"))
        if threshold == THRESHOLDS[0]:
            print(time.perf_counter() - started, flush=True)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
