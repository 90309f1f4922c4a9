"""Spawned workers under a hard deadline.

A general pool will not do: the deadline must pause while a kernel compiles, and a worker that is
killed must leave behind the bounds it had reached.
"""

import multiprocessing
import os
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from multiprocessing import connection
from pathlib import Path

from verifier.claim.files import claim_id, display_name
from verifier.engines.outcome import Verdict
from verifier.run.result import ClaimResult, Options, Progress
from verifier.run.worker import serve

_GRACE_SECONDS = 1.0
"""How long past its limit a claim may take to stop by itself."""
_UNMETERED_SECONDS = 600.0
"""The limit on any one stretch of loading or compiling."""
_POLL_SECONDS = 0.5


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Worker:
    def __init__(self, options: Options) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, other_end = context.Pipe()
        self._process = context.Process(target=serve, args=(other_end, options), daemon=True)
        self._process.start()
        other_end.close()
        self._timeout = options.timeout
        self.is_alive = True

    def start(self, path: Path) -> None:
        self.path = path
        unloaded = ClaimResult(claim_id(path), Verdict.UNDECIDED, "the file took too long to load")
        self._note(Progress(unloaded, "loading", clock_is_running=False))
        self.pipe.send(path)

    def _note(self, progress: Progress) -> None:
        self.progress = progress
        self._noted_at = time.monotonic()
        left = self._timeout - progress.result.seconds + _GRACE_SECONDS
        self.deadline = self._noted_at + (left if progress.clock_is_running else _UNMETERED_SECONDS)

    def poll(self) -> ClaimResult | None:
        """The claim's result, once it has finished, crashed or overrun."""
        try:
            while self.pipe.poll():
                message = self.pipe.recv()
                if isinstance(message, ClaimResult):
                    return message
                self._note(message)
        except (EOFError, OSError):
            self.stop()
            cause = f"{display_name(self.path)}: the worker stopped with exit code {self._process.exitcode}"
            return replace(self.progress.result, verdict=Verdict.ERROR, message=cause, parts=[])
        if time.monotonic() < self.deadline:
            return None
        self.stop()
        result = self.progress.result
        return replace(result, seconds=result.seconds + time.monotonic() - self._noted_at)

    def stop(self) -> None:
        self.is_alive = False
        self._process.kill()
        self._process.join()
        self.pipe.close()


def check_files(
    paths: Sequence[Path],
    options: Options,
    jobs: int,
    on_progress: Callable[[list[Progress]], None] = lambda _: None,
) -> Iterator[tuple[Path, ClaimResult]]:
    """Results in the order in which they finish."""
    waiting = deque(paths)
    busy: list[_Worker] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                busy.append(_Worker(options))
                busy[-1].start(waiting.popleft())
            on_progress([worker.progress for worker in busy])
            patience = min(worker.deadline for worker in busy) - time.monotonic()
            connection.wait([worker.pipe for worker in busy], max(0, min(patience, _POLL_SECONDS)))
            for worker in list(busy):
                result = worker.poll()
                if result is None:
                    continue
                path = worker.path
                if waiting and worker.is_alive:
                    worker.start(waiting.popleft())
                else:
                    worker.stop()
                    busy.remove(worker)
                yield path, result
    finally:
        for worker in busy:
            worker.stop()
