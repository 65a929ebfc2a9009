"""The Node.js example, which uses no code of ours."""

import subprocess

from samples import ROOT


def test_the_node_example_finds_its_term(url: str) -> None:
    command = ["node", ROOT / "client/node/search.js", url.removeprefix("http://")]
    assert subprocess.check_output(command, text=True, timeout=60) == "0.86 Aspirin\n"
