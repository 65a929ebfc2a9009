"""The parts of the benchmark, by name, in the order in which they run and are shown."""

from collections.abc import Callable, Iterator
from functools import partial

from ..results import Row
from ..setting import Setting
from . import aligning, clustering, contests, linking, loading, locating, releases, searching, serving

Measure = Callable[[Setting], Iterator[Row]]

SEQUENCE_PARTS: dict[str, Measure] = {
    "blast": aligning.blast,
    "smith-waterman": aligning.smith_waterman,
    "fragments": locating.fragments,
}

LINKAGE_PARTS: dict[str, Measure] = {"dedupe": linking.dedupe, "live-match": linking.live}

CLUSTER_PARTS: dict[str, Measure] = {
    "cluster-search": clustering.searching,
    "cluster-scaling": clustering.scaling,
    "cluster-recovery": clustering.recovery,
}

PARTS: dict[str, Measure] = {
    **{
        f"{group}-{corpus}": partial(contests.measure, group=group, corpus_name=corpus)
        for corpus in ("words", "terms")
        for group in contests.GROUPS
    },
    "scan": contests.beside_scan,
    "typing": searching.typing,
    "cyrillic": searching.cyrillic,
    "threads": serving.threads,
    "grpc": serving.grpc,
    "python": serving.python,
    "writes": serving.writes,
    "match": loading.match,
    "load": loading.load,
    "tenfold": loading.tenfold,
    "releases": releases.real,
    "umls": releases.umls,
    "bandwidth": searching.bandwidth,
    **SEQUENCE_PARTS,
    **LINKAGE_PARTS,
    **CLUSTER_PARTS,
}

BLOCKS = (
    dict.fromkeys(SEQUENCE_PARTS, "sequences")
    | dict.fromkeys(LINKAGE_PARTS, "linkage")
    | dict.fromkeys(CLUSTER_PARTS, "cluster")
)
"""The table of the page in which a part's figures stand, if not the general one."""
