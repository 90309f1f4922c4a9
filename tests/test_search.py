import json
import math
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import pairwise
from pathlib import Path

import galois
import numpy as np
import pytest

from tests import naive
from tests.processes import COMMAND, HOLDS_THE_INTERPRETER, busy_worker, is_gone, started, until, workers_of
from verifier.claim.bundle import Bundle
from verifier.search.sweep import harvest
from verifier.search.units import Unit

SLOW = {"given": ["n in 1..260", "m in 1..n"], "then": ["sum(i for i in m..m+149) * n % 7 != m % 5"]}
SLOW_FINDS = [
    {"n": str(n), "m": str(m)} for n in range(1, 261) for m in range(1, n + 1) if (150 * m + 11175) * n % 7 == m % 5
]


@pytest.fixture
def search(run):
    def search_json(path, *flags):
        finished = run("search", path, "--json", *flags)
        assert finished.returncode == 0, finished.stderr
        return json.loads(finished.stdout)

    return search_json


def pairs(report, *names):
    return [tuple(int(instance[name]) for name in names) for instance in report["instances"]]


def test_it_looks_past_the_scope_and_saves_the_first_find(write, search, run, folder, tmp_path):
    (folder / "paper.toml").write_text('define = ["euler(n) = n^2 + n + 41"]')
    path = write(given=["n in 0.."], then=["is_prime(euler(n))"], scope=["n in 0..9"])
    report = search(path, "--save", "found.claim.toml")
    assert (report["found"], report["exhausted"], report["instances"]) == (1, False, [{"n": "40"}])
    saved = json.loads(run("check", "found.claim.toml", "--json").stdout)["claims"][0]
    assert (saved["verdict"], saved["as_expected"], saved["instances"]) == ("refuted", True, 1)
    assert not list(tmp_path.glob("*.checkpoint"))


def test_it_is_fair_to_several_infinite_sets(write, search):
    report = search(write(exists=["a, b, c in 1..", "a > 4"], then=["a^2 + b^2 == c^2"]))
    assert pairs(report, "a", "b", "c") == [(6, 8, 10)]


def test_an_endless_search_says_what_it_covered(write, search):
    report = search(write(given=["n in 1..", "a in GF(2)"], then=["n % 10 != 0 or a == 0"]), "--all", "--timeout", 1)
    found = [n for n, _ in pairs(report, "n", "a")]
    assert (report["stopped"], report["exhausted"]) == ("timeout", False)
    assert found == list(range(10, 10 * len(found) + 1, 10))
    assert "n among the first" in report["covered"]


def test_all_counts_a_space_that_goes_in_batches(write, search):
    report = search(
        write(exists=["F = GF(7)", "u, v in vectors(F, 4)", "wt(u) == 1"], then=["dot(u, v) == 1"]), "--all"
    )
    assert (report["found"], report["examined"], report["exhausted"]) == (24 * 7**3, 24 * 7**4, True)


@pytest.mark.parametrize(
    "given",
    [
        ["n in 0..5", "m in 0..n", "k in 0..2"],
        ["F = GF(5)", "n in 0..1", "a, b, c in F", "a != b", "m = wt([a, b])", "k = wt(c)"],
        ["n in 0..", "k in 0..1", "m in n.."],
    ],
)
def test_any_cuts_give_the_same_finds(write, given):
    bundle = Bundle.of(write(given=given, then=["(n + m + k) % 2 == 0"]))
    end = (4,) if given[0].endswith("..") else (1,)

    def sweep(cuts):
        results = [harvest(Unit(bundle, *piece, True, None, 60, 60, 60), lambda _: None) for piece in pairwise(cuts)]
        return sum(each.instances for each in results), [
            find.evidence.values for each in results for find in each.finds
        ]

    whole = sweep([(0,), end])
    assert whole[1]
    assert len({json.dumps(find) for find in whole[1]}) == len(whole[1])
    rng = np.random.default_rng(0)
    for _ in range(10):
        cuts = {
            (int(rng.integers(end[0])), *rng.integers(0, 7, 4 if "F" in given[0] else 3).tolist()) for _ in range(6)
        }
        assert sweep([(0,), *sorted(cuts), end]) == whole


def test_a_candidate_that_runs_out_of_time_is_listed(write, search):
    path = write(given=["n in [7, 239, 23]"], then=["min_distance(qr_code(GF(2), n)) % 2 == 0"])
    report = search(path, "--all", "--candidate-timeout", 0.5)
    assert (pairs(report, "n"), report["undecided"], report["exhausted"]) == ([(7,), (23,)], [{"n": "239"}], False)


def test_the_candidate_in_progress_at_a_time_out_is_not_undecided(write, search):
    path = write(given=["F = GF(2)", "n in [7, 239, 23]"], then=["min_distance(qr_code(F, n)) % 2 == 0"])
    report = search(path, "--all", "--timeout", 1, "--jobs", 1)
    assert (report["stopped"], report["undecided"], report["next"]) == ("timeout", [], {"n": "239"})
    report = search(path, "--all", "--candidate-timeout", 0.3)
    assert (pairs(report, "n"), report["undecided"]) == ([(7,), (23,)], [{"n": "239"}])


def test_a_checkpoint_of_the_first_release_resumes(search, tmp_path):
    released = Path(__file__).parent / "released" / "checkpoint"
    shutil.copytree(released, tmp_path, dirs_exist_ok=True)
    report = search(released / "coprime.claim.toml", "--all")
    expected = [(n, m) for n in range(1, 301) for m in range(1, n + 1) if math.gcd(m, n) == 1 and (m + n) % 100 == 0]
    assert (report["resumed"], report["exhausted"], report["examined"]) == (True, True, math.comb(301, 2))
    assert (report["found"], pairs(report, "n", "m")) == (len(expected), expected)


def test_a_random_search_shrinks_its_find(write, search):
    path = write(given=["D = var(GF(2))", "f in polys(GF(2), 200)"], then=["deg(f) < 150"])
    assert search(path, "--random")["instances"] == [{"f": "D^150"}]


def test_an_undefined_instance_is_an_error(write, run):
    finished = run("search", write(given=["n in 0.."], then=["1/(n - 30) != 0"]))
    assert finished.returncode == 2
    assert "division by zero at n = 30" in finished.stderr


def stopped_midway(path, tmp_path, how):
    """Once its checkpoint counts a find."""
    checkpoint = tmp_path / "paper-claim.all.checkpoint"
    with subprocess.Popen(
        [*COMMAND, "search", path, "--all", "--jobs", "1"], cwd=tmp_path, stdout=subprocess.DEVNULL
    ) as process:
        while not (checkpoint.exists() and json.loads(checkpoint.read_text())["found"]):
            assert process.poll() is None
            time.sleep(0.02)
        process.send_signal(how)
    return process.returncode


@pytest.mark.parametrize(("how", "code"), [(signal.SIGKILL, -9), (signal.SIGINT, 130)])
def test_it_resumes_with_nothing_lost_or_counted_twice(write, search, run, tmp_path, how, code):
    path = write(**SLOW)
    assert stopped_midway(path, tmp_path, how) == code
    with (tmp_path / "paper-claim.finds.jsonl").open("a") as finds:
        finds.write('{"n": "written after the checkpo')
    original = path.read_text()
    path.write_text(original.replace("260", "261"))
    refused = run("search", path, "--all")
    assert (refused.returncode, "edited" in refused.stderr) == (2, True)
    path.write_text(original)
    report = search(path, "--all")
    assert (report["resumed"], report["exhausted"], report["examined"]) == (True, True, math.comb(261, 2))
    assert report["instances"] == SLOW_FINDS


@contextmanager
def running_cluster(tmp_path, workers):
    """On loopback. Yields the address, the scheduler and the workers."""
    from distributed import Client

    address_file = tmp_path / "scheduler.json"
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
            loopback = ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", address_file]
            return stack.enter_context(started([*command, *loopback], cwd=tmp_path, stderr=subprocess.DEVNULL))

        scheduler = start("scheduler", "--port", "0")
        hosts = [start("worker", "--nthreads", 1, "--no-nanny", "--local-directory", tmp_path) for _ in range(workers)]
        with Client(scheduler_file=address_file, timeout=60) as client:
            client.wait_for_workers(workers, timeout=60)
            address = client.scheduler.address
        yield address, scheduler, hosts


@pytest.fixture
def cluster(tmp_path):
    with running_cluster(tmp_path, workers=2) as parts:
        yield parts


def test_a_job_on_a_cluster_ends_with_its_command(write, search, tmp_path):
    path = write(then=[HOLDS_THE_INTERPRETER])
    with running_cluster(tmp_path, workers=1) as (address, _, (host,)):
        for verb, how, code in (("check", signal.SIGINT, 130), ("search", signal.SIGINT, 130), ("check", 9, -9)):
            command = [*COMMAND, verb, path, "--scheduler", address]
            with started(command, cwd=tmp_path) as process, busy_worker(host.pid) as worker:
                process.send_signal(how)
                assert process.wait(60) == code
                until(partial(is_gone, worker), seconds=20)
        endless = write(name="endless", given=["n in 1.."], then=["n > 0"])
        assert search(endless, "--random", "--timeout", 0.3, "--scheduler", address)["stopped"] == "timeout"


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_a_scheduler_that_goes_away_is_an_error_that_keeps_the_checkpoint(write, search, tmp_path, how):
    stuck = write(name="stuck", then=[HOLDS_THE_INTERPRETER])
    path, finds = write(given=["n in 1.."], then=["n % 1000 != 0"]), tmp_path / "paper-claim.finds.jsonl"
    with running_cluster(tmp_path, workers=2) as (address, scheduler, hosts), ExitStack() as stack:

        def start(*arguments):
            command = [*COMMAND, *arguments, "--scheduler", address]
            return stack.enter_context(started(command, cwd=tmp_path, stderr=subprocess.PIPE))

        clients = [start("check", stuck)]
        host, *_ = until(lambda: [host for host in hosts if workers_of(host.pid)])
        worker = stack.enter_context(busy_worker(host.pid))
        clients.append(start("search", path, "--all"))
        until(lambda: finds.exists() and finds.stat().st_size)
        scheduler.send_signal(how)
        for client in clients:
            errors = client.communicate(timeout=60)[1]
            assert (client.returncode, "Traceback" in errors) == (2, False), errors
            assert re.search("error: the Dask scheduler .*went away", errors)
        until(lambda: is_gone(worker), seconds=20)
    report = search(path, "--all", "--timeout", 0.1, "--jobs", 1)
    assert report["resumed"]
    assert pairs(report, "n") == [(1000 * i,) for i in range(1, report["examined"] // 1000 + 1)]


def test_a_cluster_that_loses_a_worker_gives_the_local_result(write, run, cluster, tmp_path):
    address, _, workers = cluster
    path, finds = write(**SLOW), tmp_path / "paper-claim.finds.jsonl"
    command = [*COMMAND, "search", path, "--all", "--json", "--scheduler", address]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE) as process:
        while not (finds.exists() and finds.stat().st_size):
            assert process.poll() is None
            time.sleep(0.02)
        workers[0].kill()
        assert process.poll() is None
        report = json.loads(process.communicate(timeout=200)[0])
    assert (report["exhausted"], report["instances"]) == (True, SLOW_FINDS)

    write(name="true", given=["a in GF(9)"], then=["a^9 == a"])
    for name, flags in (("local", []), ("remote", ["--scheduler", address])):
        assert run("check", path.parent, "--report", name, *flags).returncode == 1
    assert Path(tmp_path, "local/report.json").read_text() == Path(tmp_path, "remote/report.json").read_text()


@pytest.mark.parametrize(
    ("p", "g1", "g2"), [(7, [1, 1, 1, 2, 1, 2], [1, 3, 1, 4, 6, 1]), (11, [8, 5, 1, 1, 5, 8], [8, 6, 1, 4, 6, 8])]
)
def test_codes_that_the_searches_found_are_mds_by_a_second_method(p, g1, g2):
    blocks = np.array([g1, g2]).T[:, None]
    assert galois.gcd(*naive.full_size_minors(p, blocks)).degree == 0
    assert naive.free_distance_of_one_row(p, blocks) == 12


LOSES_THE_SCHEDULER_WHILE_FETCHING = """
import os, runpy, signal, sys
from distributed import Client

scheduler, fetch = int(sys.argv.pop(1)), Client._gather_remote

async def fetch_from_nobody(*arguments):
    os.kill(scheduler, signal.SIGKILL)
    return await fetch(*arguments)

Client._gather_remote = fetch_from_nobody
runpy.run_module("verifier", run_name="__main__")
"""


def test_a_scheduler_lost_while_a_result_is_fetched_is_reported_without_a_traceback(write, tmp_path):
    path = write(then=["1 = 1"])
    with running_cluster(tmp_path, workers=1) as (address, scheduler, _):
        command = [sys.executable, "-c", LOSES_THE_SCHEDULER_WHILE_FETCHING, scheduler.pid, "check", path]
        with started([*command, "--scheduler", address], cwd=tmp_path, stderr=subprocess.PIPE) as client:
            errors = client.communicate(timeout=60)[1]
    assert (client.returncode, "went away" in errors, "Traceback" in errors) == (2, True, False), errors
