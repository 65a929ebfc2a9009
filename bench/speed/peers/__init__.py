"""The peers. Each is a function that times one search on one corpus, once for each way to set the peer up."""

import time
from collections.abc import Callable
from itertools import takewhile
from typing import TypeVar

from .. import corpora
from ..model import Corpus, Hits, Search, Timed, Workload
from ..setting import Setting

Peer = Callable[[Setting, Corpus, Search], dict[str, Timed]]
Answer = TypeVar("Answer")


def time_each(workload: Workload, search: Callable[[str], Answer], describe: Callable[[Answer], Hits]) -> Timed:
    """As the harness crate's `warm_up_and_time`, for the peers that Python calls."""
    warm = time.perf_counter() + workload.warm_up_seconds
    for query in takewhile(lambda _: time.perf_counter() < warm, corpora.read(workload.warm_up)):
        search(query)
    seconds, answers, spent = [], [], 0.0
    for query in corpora.read(workload.queries):
        started = time.perf_counter()
        answers.append(search(query))
        seconds.append(time.perf_counter() - started)
        spent += seconds[-1]
        if spent >= workload.seconds and len(seconds) >= workload.at_least:
            break
    return Timed(seconds, [describe(answer) for answer in answers[: workload.sample]])
