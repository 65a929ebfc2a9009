"""Searches within 2 edits on two threads, through gRPC, from Python, and beside writes."""

import json
import os
import platform
import shutil
import statistics
import sys
from collections.abc import Iterator
from dataclasses import asdict, replace
from importlib import metadata

from .. import corpora, oracle, programs
from ..model import Timed, percentile, within
from ..results import Figure
from ..setting import Setting, search_in_process
from ..system import BENCH, ROOT, output
from ..units import duration, number

SEARCH = within(2)
WRITES_A_SECOND = 2000
ROUNDS = 5


def threads(setting: Setting) -> Iterator[Figure]:
    corpus = setting.many
    found = programs.ours("threads", data=setting.data(corpus), search=asdict(SEARCH), workload=asdict(corpus.workload))
    count = len(corpora.read(corpus.workload.queries))
    one, two = count / found["one_thread_seconds"], count / found["two_threads_seconds"]
    detail = f"{number(two)} beside {number(one)} searches a second"
    right = oracle.agrees(found["hits"], setting.truth(corpus, SEARCH), None)
    yield Figure("Two threads beside one", two / one, "times the rate", detail, at_least=1.8, right=right)


def grpc(setting: Setting) -> Iterator[Figure]:
    corpus = setting.many
    data, truth = setting.data(corpus), setting.truth(corpus, SEARCH)
    with programs.server(data) as port:
        found = programs.ours("grpc", port=port, edits=SEARCH.max_edits, workload=asdict(corpus.workload))

    empty, single = Timed(**found["empty"]), Timed(**found["single"])
    yield Figure(
        "gRPC: single searches beside empty calls",
        100 * empty.mean() / single.mean(),
        "% of the rate",
        f"{number(1 / single.mean())} beside {number(1 / empty.mean())} calls a second",
        at_least=60,
        right=oracle.agrees(single.hits, truth, None),
    )

    count = len(corpora.read(corpus.workload.queries))
    in_process = 1 / search_in_process(data, SEARCH, replace(corpus.workload, at_least=count)).mean()
    batch = count / found["batch_seconds"]
    yield Figure(
        "gRPC: a batch beside searches in process",
        100 * batch / in_process,
        "% of the rate",
        f"{number(batch)} beside {number(in_process)} searches a second",
        at_least=80,
        right=oracle.agrees(found["batch_hits"], truth, None),
    )


def python(setting: Setting) -> Iterator[Figure]:
    corpus, script = setting.many, BENCH / "speed/python_batch.py"
    setting.versions |= {"Python": platform.python_version()} | {n: metadata.version(n) for n in ("grpcio", "protobuf")}
    # The Rust program times single calls too, which need no time here.
    workload = replace(corpus.workload, warm_up_seconds=0, seconds=0)
    asked = [str(it) for it in (SEARCH.max_edits, workload.queries, workload.warm_up, workload.sample)]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "client/python/src")}
    from_rust, from_python = [], []
    with programs.server(setting.data(corpus)) as port:
        for _ in range(ROUNDS):
            from_rust.append(programs.ours("grpc", port=port, edits=SEARCH.max_edits, workload=asdict(workload)))
            printed = output(sys.executable, "-P", script, f"127.0.0.1:{port}", *asked, env=environment)
            from_python.append(json.loads(printed))

    count, truth = len(corpora.read(workload.queries)), setting.truth(corpus, SEARCH)
    rate, rust = (count / statistics.median(run["batch_seconds"] for run in runs) for runs in (from_python, from_rust))
    yield Figure(
        "A batch from Python beside one from Rust",
        100 * rate / rust,
        "% of the rate",
        f"{number(rate)} beside {number(rust)} searches a second",
        at_least=50,
        right=all(oracle.agrees(run["batch_hits"], truth, None) for run in from_python + from_rust),
    )


def writes(setting: Setting) -> Iterator[Figure]:
    corpus, count = setting.many, setting.effort.writes
    with setting.scratch() as scratch:
        programs.ours("grow", corpus=corpus.path, grown=scratch / "new.txt", new_terms=count, keep_real=False)
        shutil.copytree(setting.data(corpus), scratch / "data")
        os.sync()
        found = programs.ours(
            "writes",
            data=scratch / "data",
            search=asdict(SEARCH),
            workload=asdict(corpus.workload),
            new_terms=scratch / "new.txt",
            rate=WRITES_A_SECOND,
            quiet_searches=count // 4,
            writes=count,
        )
    quiet, busy = percentile(found["quiet_seconds"], 99), percentile(found["busy_seconds"], 99)
    yield Figure(
        "99th percentile under writes, beside none",
        busy / quiet,
        "times as long",
        f"{duration(busy)} beside {duration(quiet)}",
        at_most=3,
        right=oracle.agrees(found["hits"], setting.truth(corpus, SEARCH), None),
    )
    # They are paced, so they can only fall short of the rate.
    rate, detail = found["writes_a_second"], f"paced at {WRITES_A_SECOND:,}; merges seen: {found['merges']}"
    yield Figure("Durable writes meanwhile", rate, "a second", detail, at_least=WRITES_A_SECOND * 0.99)
