"""Numba's cache, on copies of the package."""

import json
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.processes import COMMAND

PROBE = """
import numpy as np
from verifier.algebra.field import finite_field
from verifier.distance.kernels.primitives import MASKS, add_words, kernel, word_weight
from verifier.distance.packing import packing_for

@kernel(MASKS)
def weight_of_sum(masks):
    return word_weight(add_words(np.uint64(0b1100), np.uint64(0b1010), masks), masks)

print(weight_of_sum(packing_for(finite_field(2)).masks), sum(weight_of_sum.stats.cache_hits.values()))
"""


def install(name, site):
    source = Path(find_spec(name).origin).parent
    return shutil.copytree(source, site / name, ignore=shutil.ignore_patterns("__pycache__"))


def environment(site, **more):
    kept = {name: value for name, value in os.environ.items() if name not in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")}
    return kept | {"PYTHONPATH": str(site), **more}


def test_a_kernel_is_compiled_again_when_a_file_that_it_inlines_changes(tmp_path):
    distance = install("verifier", tmp_path) / "distance"
    (distance / "kernels" / "probe.py").write_text(PROBE)

    def weight_and_hits():
        command = [sys.executable, "-B", "-c", "import verifier.distance.kernels.probe"]
        return list(map(int, subprocess.check_output(command, cwd=tmp_path, env=environment(tmp_path)).split()))

    def edit(path, old, new):
        path.write_text(path.read_text().replace(old, new))

    assert [weight_and_hits(), weight_and_hits()] == [[2, 0], [2, 1]]
    edit(distance / "packing.py", "return a ^ b", "return a | b")
    assert weight_and_hits() == [3, 0]
    edit(distance / "kernels" / "primitives.py", "return popcount(", "return 10 * popcount(")
    assert weight_and_hits() == [30, 0]
    assert len(list(tmp_path.rglob("*.nbi"))) == 1


def test_a_read_only_install_with_no_home(write, tmp_path):
    """A file in the place of each `__pycache__` stops root too. `~` is what is left of a home that cannot be found."""
    site, current = tmp_path / "site", tmp_path / "current"
    current.mkdir()
    for name in ("verifier", "galois"):
        for package in install(name, site).rglob("__init__.py"):
            package.with_name("__pycache__").touch()
    lines = ["weight_distribution(C) == [1, 0, 0, 7, 7, 0, 0, 1]", "min_distance(dual(dual(C))) > 4"]
    command = [*COMMAND, "check", "--json", write(given=["C = hamming_code(GF(2), 3)"], then=lines)]
    finished = subprocess.run(command, cwd=current, env=environment(site, HOME="~"), capture_output=True)
    assert [step["verdict"] for step in json.loads(finished.stdout)["claims"][0]["steps"]] == ["proved", "refuted"]
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.parametrize(
    ("above", "own", "is_used"),
    [(0o755, 0o700, True), (0o1777, 0o700, True), (0o777, 0o700, False), (0o755, 0o1777, False)],
)
def test_the_cache_in_a_home_is_used_only_if_no_one_else_can_change_it(monkeypatch, tmp_path, above, own, is_used):
    from verifier import jit_cache

    folder = tmp_path / "cache" / "verifier"
    folder.mkdir(parents=True)
    folder.parent.chmod(above)
    folder.chmod(own)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder.parent))
    monkeypatch.setattr(jit_cache, "_IN_TREE", Path(os.devnull, "numba"))
    assert jit_cache._root.__wrapped__() == (folder.resolve() if is_used else None)
