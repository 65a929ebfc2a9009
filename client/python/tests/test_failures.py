"""Errors, deadlines, retries and TLS."""

import asyncio
import os
import subprocess
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import grpc
import pytest
import trustme
from relay import Relay
from samples import CUSTOMERS, words

import nearish


def test_an_error_has_its_kind_and_the_servers_message(fresh: Any) -> None:
    with pytest.raises(nearish.NotFoundError, match=fresh.name) as caught:
        list(fresh.search_batch([]))
    assert caught.value.code == "NOT_FOUND"
    with pytest.raises(nearish.InvalidError, match="no-such-metric"):
        fresh.load(words(60_000), bk_trees=["no-such-metric"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"max_edit": 1}, '"max_edit".*max_edits'),
        ({"limit": -1}, '"limit"'),
        ({"generator": "guess"}, "guess.*bk-tree"),
        ({"filters": {"kind": []}}, '"kind" has no value'),
    ],
)
def test_a_bad_option_is_named(fresh: Any, options: dict[str, Any], cause: str) -> None:
    with pytest.raises(nearish.InvalidError, match=cause):
        fresh.search("x", **options)


def test_bad_input_is_named(fresh: Any) -> None:
    with pytest.raises(nearish.InvalidError, match="got one str"):
        fresh.load("aspirin")
    with pytest.raises(nearish.InvalidError, match="row 1.*bytes"):
        fresh.load(["a", b"b"])
    with pytest.raises(nearish.InvalidError, match='record "big" takes'):
        fresh.load([nearish.Record("big", [nearish.Term("x" * 10_000)] * 500)])
    with pytest.raises(nearish.InvalidError, match="caf.*not valid Unicode"):
        list(fresh.search_batch(["tea", "caf\udce9"]))
    with pytest.raises(nearish.InvalidError, match="results of a call.*str"):
        nearish.to_pandas(["aspirin"])


def test_no_default_stands_in_for_half_of_a_pair_or_a_label(db: Any) -> None:
    for label in [("c1", "c2"), {"left": "c1", "right": "c2", "same": float("nan")}]:
        with pytest.raises(nearish.InvalidError, match='"same" is missing'):
            db.dedupe(CUSTOMERS, labels=[label])
    with pytest.raises(nearish.InvalidError, match='"b" is missing'):
        db.compare(["colour", "color"])
    assert db.compare([("colour", None)])[0].score == 0


def test_a_source_that_fails_stores_nothing(fresh: Any) -> None:
    def source() -> Iterator[str]:
        yield from words(3000)
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        fresh.load(source())
    with pytest.raises(nearish.NotFoundError):
        fresh.info()


def test_a_cancelled_load_stores_nothing(url: str, loop: asyncio.AbstractEventLoop) -> None:
    midway, cancelled = threading.Event(), threading.Event()

    def source() -> Iterator[str]:
        yield from words(3000)
        midway.set()
        cancelled.wait(30)

    async def run() -> list[str]:
        async with nearish.aio.connect(url) as db:
            load = asyncio.create_task(db.collection("cancelled").load(source()))
            await asyncio.to_thread(midway.wait, 30)
            load.cancel()
            with pytest.raises(asyncio.CancelledError):
                await load
            cancelled.set()
            await asyncio.sleep(0.5)
            return await db.collections()

    assert "cancelled" not in loop.run_until_complete(run())


def test_a_deadline_ends_a_call(fresh: Any) -> None:
    def slow() -> Iterator[str]:
        time.sleep(0.3)
        yield "late"

    with pytest.raises(nearish.DeadlineExceededError):
        fresh.with_timeout(0.05).load(slow())
    assert fresh.load(slow()).records == 1


def test_a_batchs_deadline_does_not_run_while_the_caller_works(connect: Any, relay: Relay) -> None:
    terms = connect(relay.url, timeout=60).collection("terms")
    terms.load(["one"])
    relay.calls.clear()
    results = terms.search_batch(["one"] * 1001, max_edits=0)
    next(results)
    assert len(relay.calls) == 1
    assert len(list(results)) == 1000


def test_only_safe_calls_are_repeated(connect: Any, relay: Relay) -> None:
    terms = connect(relay.url, retries=2).collection("terms")

    def lose(replies: int) -> None:
        relay.calls.clear()
        relay.replies_to_lose = replies

    for unsafe in (terms.create, lambda: terms.load(iter(["first"]))):
        lose(1)
        with pytest.raises(nearish.UnavailableError, match="the reply was lost"):
            unsafe()
        assert len(relay.calls) == 1
    for write in (lambda: terms.load(["a", "b"]), lambda: terms.put(iter(["c"])), lambda: terms.delete("a")):
        before = terms.info().sequence_number
        lose(1)
        assert (write().sequence_number, len(relay.calls)) == (before + 1, 2)
    lose(2)
    relay.failure = grpc.StatusCode.RESOURCE_EXHAUSTED
    assert [result.hits[0].id for result in terms.search_batch(iter(["b", "c"]))] == ["b", "c"]
    lose(1)
    assert [record.id for record in terms.export()] == ["b", "c", "first"]
    lose(9)
    with pytest.raises(nearish.ExhaustedError):
        terms.search("b")
    assert len(relay.calls) == 3


def test_a_call_that_the_server_lacks_has_its_own_error(connect: Any, relay: Relay) -> None:
    relay.failure, relay.replies_to_lose = grpc.StatusCode.UNIMPLEMENTED, 1
    with pytest.raises(nearish.UnimplementedError):
        connect(relay.url).server_info()


def test_tls_with_a_client_certificate(connect: Any, tmp_path: Path) -> None:
    authority = trustme.CA()
    issued, ca, cert, key = authority.issue_cert("127.0.0.1"), *(tmp_path / name for name in ("ca", "cert", "key"))
    authority.cert_pem.write_to_path(ca)
    issued.cert_chain_pems[0].write_to_path(cert)
    issued.private_key_pem.write_to_path(key)
    serve = [os.environ["NEARISH"], "serve", "--listen", "127.0.0.1:0", "--data", tmp_path / "data"]
    flags = ["--tls-cert", cert, "--tls-key", key, "--tls-client-ca", ca]
    with subprocess.Popen([*serve, *flags], stdout=subprocess.PIPE, text=True) as server:
        try:
            url = next(word for word in server.stdout.readline().split() if word.startswith("https://"))
            assert connect(url, tls=nearish.TlsOptions(ca=ca, cert=cert, key=key)).collections() == []
            for lacking in (nearish.TlsOptions(ca=ca), nearish.TlsOptions(cert=cert, key=key)):
                with pytest.raises(nearish.UnavailableError):
                    connect(url, tls=lacking, retries=0).collections()
            with pytest.raises(nearish.InvalidError, match="https://"):
                connect(url.replace("https", "http"), tls=nearish.TlsOptions(ca=ca))
        finally:
            server.terminate()
