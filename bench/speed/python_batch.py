"""One batch through the Python client, in a process of its own: `python_batch.py URL EDITS QUERIES WARM_UP SAMPLE`.

It prints the seconds, and the hits of the first SAMPLE queries, as JSON.
"""

import json
import sys
import time
from pathlib import Path

import nearish


def main(url: str, edits: str, queries_file: str, warm_up_file: str, sample: str) -> None:
    queries, warm_up = (Path(file).read_text("utf-8").split("\n")[:-1] for file in (queries_file, warm_up_file))
    options = nearish.SearchOptions(metric="osa", max_edits=int(edits), limit=0)
    with nearish.connect(url) as client:
        corpus, kept, hits = client.collection("corpus"), int(sample), list[object]()
        list(corpus.search_batch(warm_up, **options))
        started = time.perf_counter()
        for result in corpus.search_batch(queries, **options):
            if len(hits) < kept:
                hits.append([(hit.id, hit.raw) for hit in result.hits])
        print(json.dumps({"batch_seconds": time.perf_counter() - started, "batch_hits": hits}))


if __name__ == "__main__":
    main(*sys.argv[1:])
