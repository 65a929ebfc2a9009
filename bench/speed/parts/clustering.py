"""A cluster of three nodes beside a single one: what a search costs, what a node stores, and how soon it recovers."""

import os
import signal
import statistics
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial

from .. import corpora, programs
from ..cluster import NODES, Caller, Cluster, Options, processor_seconds, running, wait_until
from ..results import Figure
from ..setting import Setting
from ..system import folder_bytes, output
from ..units import duration, number

SEARCHES: dict[str, Options] = {"within 2 edits": {"max_edits": 2}, "by `blend`": {}}
EDITS = SEARCHES["within 2 edits"]
MANY_SHARDS = 12

# Of so many nodes, this one is given no shard of `c`, so all its work is to ask the shards and merge.
FRONT, FRONT_OF = 99, 100


@contextmanager
def _cluster(setting: Setting) -> Iterator[Cluster]:
    with setting.scratch() as scratch, running(scratch) as cluster:
        setting.versions["nats-server"] = cluster.version
        yield cluster


def _load(setting: Setting, cluster: Cluster, shards: int, replicas: int) -> None:
    cluster.command("load", "c", setting.terms.path, "--replace", "--shards", shards, "--replicas", replicas)
    _until_all_answer(cluster, list(cluster.ports), ["a"])
    os.sync()


def _answers(caller: Caller, query: str, may_be_stale: bool) -> bool:
    answer = caller.search("c", query, EDITS)[1]
    return bool(answer) and (may_be_stale or not answer.get("stale"))


def _queries(setting: Setting) -> tuple[list[str], list[str]]:
    workload, count = setting.terms.workload, setting.effort.at_least * 10
    return corpora.read(workload.warm_up)[: count // 2], corpora.read(workload.queries)[:count]


def searching(setting: Setting) -> Iterator[Figure]:
    warm_up, queries = _queries(setting)
    with _cluster(setting) as cluster:
        output(programs.nearish(), "load", "c", setting.terms.path, "--data", cluster.folder / "single")
        with programs.server(cluster.folder / "single") as port:
            single, nodes = Caller(port), [Caller(port) for port in cluster.ports.values()]
            for layout, shards, replicas in [("1 shard on every node", 1, 3), ("3 shards of 2 replicas", 3, 2)]:
                _load(setting, cluster, shards, replicas)
                for title, options in SEARCHES.items():
                    for query in warm_up:
                        for caller in [single, *nodes]:
                            caller.search("c", query, options)
                    # In turn, so that both meet the same noise.
                    alone, through, right = [], [], True
                    for turn, query in enumerate(queries):
                        own_time, expected = single.search("c", query, options)
                        time, answer = nodes[turn % NODES].search("c", query, options)
                        alone.append(own_time)
                        through.append(time)
                        right &= bool(expected) and answer == expected
                    before, after = statistics.median(alone), statistics.median(through)
                    added, detail = 1e3 * (after - before), f"medians of {duration(after)} beside {duration(before)}"
                    yield Figure(f"Added to a search {title}: {layout}", added, "ms", detail, at_most=1, right=right)


@dataclass(frozen=True)
class Cost:
    """Processor seconds for one search."""

    front: float
    replicas: float
    nats: float
    hits: float


def _cost(setting: Setting, cluster: Cluster, options: Options) -> Cost:
    (warm_up, queries), front = _queries(setting), Caller(cluster.ports[FRONT])
    for query in warm_up:
        front.search("c", query, options)
    groups = [[cluster.nodes[FRONT]], [cluster.nodes[node] for node in range(NODES)], list(cluster.nats.values())]
    before = [sum(map(processor_seconds, group)) for group in groups]
    hits = sum(len(front.search("c", query, options)[1]["hits"]) for query in queries)
    spent = [sum(map(processor_seconds, group)) - then for group, then in zip(groups, before, strict=True)]
    return Cost(*(total / len(queries) for total in [*spent, hits]))


def scaling(setting: Setting) -> Iterator[Figure]:
    with _cluster(setting) as cluster:
        cluster.start_node(FRONT, FRONT_OF)
        stored, costs = {}, {}
        for shards in (1, NODES, MANY_SHARDS):
            _load(setting, cluster, shards, 1)
            stored[shards] = max(folder_bytes(cluster.folder / f"node-{node}") for node in range(NODES))
            if shards == NODES:
                in_nats, whole = folder_bytes(cluster.folder / "nats-0"), stored[1]
                detail = f"{number(stored[shards] / 1e6)} of {number(whole / 1e6)} MB"
                yield Figure(
                    "The fullest node's disk, 3 shards beside 1", 100 * stored[shards] / whole, "%", detail, at_most=40
                )
                yield Figure(
                    "Each NATS server's disk, beside 1 shard's",
                    100 * in_nats / whole,
                    "%",
                    f"{number(in_nats / 1e6)} MB",
                )
            costs[shards] = {title: _cost(setting, cluster, options) for title, options in SEARCHES.items()}
        right = not list((cluster.folder / f"node-{FRONT}/cluster").glob("*-*"))

        for title in SEARCHES:
            few, many, more = costs[NODES][title], costs[MANY_SHARDS][title], MANY_SHARDS - NODES
            front, replica, nats = (
                (getattr(many, it) - getattr(few, it)) / more for it in ("front", "replicas", "nats")
            )
            detail = f"{duration(replica)} at the replica, {duration(nats)} in NATS, {duration(front)} to ask and merge"
            yield Figure(
                f"Processor time of each further shard, {title}",
                1e6 * (front + replica + nats),
                "µs",
                detail,
                right=right,
            )
            whole_search = costs[1][title].replicas
            yield Figure(
                f"Processor time of a lone shard, {title}", 1e6 * whole_search, "µs", f"{setting.terms.size:,} terms"
            )
        short, long = (_cost(setting, cluster, {"metric": "trigram", "limit": limit}) for limit in (10, 100))
        each = (long.front - short.front) / (MANY_SHARDS * (long.hits - short.hits))
        yield Figure(
            "Merging, for each hit that a shard sends",
            1e6 * each,
            "µs",
            "top 100 beside top 10, from 12 shards",
            right=right,
        )


def _until_all_answer(cluster: Cluster, nodes: list[int], queries: list[str], *, may_be_stale: bool = False) -> float:
    """The seconds until each of these nodes has answered each of the queries, which takes a few ms when all is well."""

    def answer_all(port: int) -> float:
        caller = Caller(port)
        return sum(wait_until(partial(_answers, caller, it, may_be_stale), "a search succeeds") for it in queries)

    with ThreadPoolExecutor() as pool:
        return max(pool.map(answer_all, [cluster.ports[node] for node in nodes]))


def recovery(setting: Setting) -> Iterator[Figure]:
    queries, everyone, worst = _queries(setting)[1][:10], list(range(NODES)), f"the worst of {NODES}"
    with _cluster(setting) as cluster:
        _load(setting, cluster, 3, 2)
        for title, fault in [("killed", signal.SIGKILL), ("paused", signal.SIGSTOP)]:
            gaps = []
            for node in everyone:
                _until_all_answer(cluster, everyone, queries)
                cluster.nodes[node].send_signal(fault)
                gaps.append(_until_all_answer(cluster, [other for other in everyone if other != node], queries))
                cluster.nodes[node].kill()
                cluster.nodes[node].wait()
                cluster.start_node(node)
            yield Figure(f"Until searches succeed again: a node is {title}", max(gaps), "s", worst, at_most=5)

        until_stale, until_fresh = [], []
        for _ in everyone:
            _until_all_answer(cluster, everyone, queries)
            leader = cluster.leader()
            cluster.nats[leader].kill()
            until_stale.append(_until_all_answer(cluster, everyone, queries, may_be_stale=True))
            until_fresh.append(until_stale[-1] + _until_all_answer(cluster, everyone, queries))
            cluster.start_nats(leader)
            cluster.await_nats()
        title = "Until searches succeed again: the log's NATS leader is killed"
        yield Figure(title, max(until_stale), "s", f"{worst}; they are marked `stale`", at_most=5)
        yield Figure("Until they are no longer `stale`", max(until_fresh), "s", f"{worst}; NATS elects a leader")
