"""Spawned workers under a hard deadline.

A general pool will not do: the deadline must pause while a kernel compiles, and a worker that is
killed must leave behind the bounds it had reached.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from verifier.run.result import Progress

_GRACE_SECONDS = 1.0
"""How long past its limit a job may take to stop by itself."""
_UNMETERED_SECONDS = 600.0
"""The limit on any one stretch of loading or compiling."""

Result = TypeVar("Result", covariant=True)


@dataclass(frozen=True)
class Lost:
    """A job whose worker had to be killed or, if there is an exit code, died."""

    progress: Progress | None
    seconds_since: float
    exit_code: int | None


class Job(Protocol[Result]):
    @property
    def timeout(self) -> float: ...

    def run(self, report: Callable[[Progress], None]) -> Result:
        """In the worker."""

    def salvage(self, lost: Lost) -> Result: ...


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    def __init__(self) -> None:
        start = f"import sys; sys.path[:] = {sys.path!r}; from verifier.run.worker import serve; serve()"
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", start], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._messages: queue.SimpleQueue[tuple[bool, Any] | None] = queue.SimpleQueue()
        self.progress: Progress | None = None
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def _listen(self) -> None:
        assert self._process.stdout
        with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as messages:
            while True:
                self._messages.put(pickle.load(messages))
        self._messages.put(None)

    def run(self, job: Job[Result]) -> Result:
        assert self._process.stdin
        with suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps(job))
            self._process.stdin.flush()
        patience = _UNMETERED_SECONDS
        try:
            while message := self._messages.get(timeout=min(max(patience, 0), threading.TIMEOUT_MAX)):
                is_result, content = message
                if is_result:
                    return content  # type: ignore[no-any-return]
                self.progress = content
                left = job.timeout - content.seconds + _GRACE_SECONDS
                patience = left if content.clock_is_running else _UNMETERED_SECONDS
            return job.salvage(Lost(self.progress, 0, self.stop()))
        except queue.Empty:
            self.stop()
            return job.salvage(Lost(self.progress, patience, None))
        finally:
            self.progress = None

    def stop(self) -> int:
        self._process.kill()
        with suppress(OSError):
            assert self._process.stdin
            self._process.stdin.close()
        return self._process.wait()


class Workers:
    """Gives each calling thread a worker of its own, and replaces it when it is lost."""

    def __init__(self) -> None:
        self._by_thread: dict[int, Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: Job[Result]) -> Result:
        with self._lock:
            if self._closed:
                raise RuntimeError("the workers have been stopped")
            worker = self._by_thread.get(threading.get_ident())
            if worker is None or not worker.is_alive:
                worker = self._by_thread[threading.get_ident()] = Worker()
        return worker.run(job)

    def progress(self) -> list[Progress]:
        return [progress for worker in list(self._by_thread.values()) if (progress := worker.progress)]

    def stop(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._by_thread.values():
                worker.stop()
