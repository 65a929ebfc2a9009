"""PostgreSQL's pg_trgm, in a private cluster that listens only on a Unix socket."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

import psycopg

from ..model import Corpus, Search, Timed
from ..setting import Setting
from ..system import Failure, digest, install, kept, output
from . import time_each

Connection = psycopg.Connection[tuple[Any, ...]]

SETTINGS = {
    "listen_addresses": "''",
    "shared_buffers": "4GB",
    "work_mem": "256MB",
    "maintenance_work_mem": "1GB",
    "max_parallel_workers_per_gather": "0",
    "enable_seqscan": "off",
    "jit": "off",
    "fsync": "off",
}
# For each kind of index: how it is made, and the order that it serves best.
INDEXES = {
    "GIN": ("gin (term gin_trgm_ops) WITH (fastupdate = off)", "score DESC"),
    "GiST": ("gist (term gist_trgm_ops(siglen = 256))", "term <-> %(query)s"),
}


def _programs() -> Path:
    def installed() -> list[Path]:
        return [path.parent for path in Path("/usr/lib/postgresql").glob("*/bin/initdb")]

    if not installed():
        install("postgresql")
    return max(installed(), key=lambda path: float(path.parent.name))


def _run(program: str, *arguments: str | Path, owns: list[Path]) -> None:
    # PostgreSQL refuses to run as root.
    user = None if os.geteuid() else "postgres"
    for folder in owns if user else []:
        shutil.chown(folder, "postgres")
    try:
        output(_programs() / program, *arguments, user=user, cwd="/")
    except Failure as failure:
        raise Failure(f"{failure}\nThe user postgres must be able to reach {owns[0]}." if user else failure) from None


@contextmanager
def _serving(cluster: Path) -> Iterator[Connection]:
    with tempfile.TemporaryDirectory() as sockets:
        options = " ".join(f"-c {name}={value}" for name, value in SETTINGS.items()) + f" -k {sockets}"
        owns = [cluster, Path(sockets)]
        _run("pg_ctl", "start", "--wait", "-D", cluster, "-l", cluster / "log", "-o", options, owns=owns)
        try:
            with psycopg.connect(host=sockets, user="bench", dbname="postgres", autocommit=True) as connection:
                yield connection
        finally:
            _run("pg_ctl", "stop", "--wait", "--mode=fast", "-D", cluster, owns=owns)


def _build(cluster: Path, corpus: Corpus) -> None:
    cluster.mkdir()
    _run("initdb", "--username=bench", "--auth=trust", "--locale=C", "--encoding=UTF8", cluster, owns=[cluster])
    with _serving(cluster) as connection, corpus.path.open(encoding="utf-8") as lines:
        connection.execute("CREATE EXTENSION pg_trgm; CREATE EXTENSION pg_prewarm")
        connection.execute("CREATE TEMPORARY TABLE corpus (id integer, term text)")
        with connection.cursor().copy("COPY corpus FROM STDIN") as copy:
            for row in enumerate(line.removesuffix("\n") for line in lines):
                copy.write_row(row)
        # A table for each index leaves the planner no choice.
        for kind, (index, _) in INDEXES.items():
            connection.execute(f"CREATE TABLE {kind} AS TABLE corpus")
            connection.execute(f"CREATE INDEX {kind}_index ON {kind} USING {index}")
            connection.execute(f"VACUUM ANALYZE {kind}")


def _time(connection: Connection, kind: str, corpus: Corpus, search: Search) -> Timed:
    statement = (
        f"SELECT id, term, similarity(term, %(query)s) AS score FROM {kind} WHERE term %% %(query)s "
        f"ORDER BY {INDEXES[kind][1]} LIMIT {search.limit}"
    )
    return time_each(
        corpus.workload,
        lambda query: connection.execute(statement, {"query": query}, prepare=True).fetchall(),
        lambda rows: [(term, score) for _, term, score in rows],
    )


def pg_trgm(setting: Setting, corpus: Corpus, search: Search) -> dict[str, Timed]:
    version = setting.versions["PostgreSQL"] = output(_programs() / "postgres", "--version").split()[2]
    made_from = (digest(corpus.path), version, INDEXES)
    folder = kept(setting.folder / f"postgres-{corpus.name}", made_from, lambda new: _build(new / "cluster", corpus))
    workload = corpus.workload
    trial = replace(workload, queries=workload.warm_up, warm_up_seconds=0, seconds=0, at_least=workload.at_least // 5)
    with _serving(folder / "cluster") as connection:
        connection.execute(f"SET pg_trgm.similarity_threshold = {search.min_score}")
        for kind in INDEXES:
            connection.execute(f"SELECT pg_prewarm('{kind}'), pg_prewarm('{kind}_index')")
        faster = min(INDEXES, key=lambda kind: _time(connection, kind, replace(corpus, workload=trial), search).mean())
        return {f"pg_trgm ({faster})": _time(connection, faster, corpus, search)}
