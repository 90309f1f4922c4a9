"""Watching the processes that a test has started."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import psutil

COMMAND = [sys.executable, "-m", "verifier"]
HOLDS_THE_INTERPRETER = "is_prime(10^3999 + 4771)"
"""Proving a prime of 4,000 digits is one long call into FLINT."""


def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def _heed_signals():
    """A test run in the background, or under nohup, would hand down its ignoring of these."""
    for each in (signal.SIGINT, signal.SIGHUP):
        signal.signal(each, signal.SIG_DFL)


@contextmanager
def started(command, **options):
    with subprocess.Popen(list(map(str, command)), text=True, preexec_fn=_heed_signals, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def workers_of(pid):
    workers = []
    for child in psutil.Process(pid).children():
        with suppress(psutil.Error):
            workers += [child] * ("verifier.run.worker" in "".join(child.cmdline()))
    return workers


def is_gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@contextmanager
def busy_worker(pid):
    """Once it has computed for longer than loading takes."""
    worker, *_ = until(lambda: [each for each in workers_of(pid) if each.cpu_times().user > 1.5])
    try:
        yield worker
    finally:
        with suppress(psutil.NoSuchProcess):
            worker.kill()
