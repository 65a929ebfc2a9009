"""Searches within 2 edits on two threads, through gRPC, and beside writes."""

import os
import shutil
from collections.abc import Iterator
from dataclasses import asdict, replace

from .. import corpora, oracle, programs
from ..model import Timed, percentile, within
from ..results import Figure
from ..setting import Setting, search_in_process
from ..units import duration, number

SEARCH = within(2)
WRITES_A_SECOND = 2000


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
