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
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from verifier.run import deaths
from verifier.run.result import Progress

POLL_SECONDS = 0.2
_GRACE_SECONDS = 1.0
"""How long past its limit a job may take to stop by itself."""
_UNMETERED_SECONDS = 600.0
"""The limit on any one stretch of loading or compiling."""
_LAST_WORDS_BYTES = 500

_START = (
    "import pickle, sys; sys.path[:], is_guarded = pickle.load(sys.stdin.buffer); "
    "from verifier.run.worker import serve; serve(is_guarded)"
)
# A worker inside FLINT holds the interpreter, and cannot notice that its parent has gone. It must be killed from
# outside: by Linux, or else by a process that waits for the end of a pipe from the parent.
NEEDS_GUARD = sys.platform != "linux"
_GUARD = "import os, signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.stdin.read(); os.kill({}, 9)"

Result = TypeVar("Result", covariant=True)


@dataclass(frozen=True)
class Lost:
    """A job whose worker had to be killed or, if there is an exit code, died."""

    progress: Progress | None
    seconds_since: float
    exit_code: int | None
    is_out_of_memory: bool = False


class Abandoned(Exception):
    """The job was stopped, since its result was no longer wanted."""


class Job(Protocol[Result]):
    @property
    def timeout(self) -> float: ...

    def run(self, report: Callable[[Progress], None]) -> Result:
        """In the worker."""

    def salvage(self, lost: Lost) -> Result: ...


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Worker:
    """It lives no longer than this process, nor, on Linux, than the thread that made it."""

    def __init__(self) -> None:
        pipe = subprocess.PIPE
        self._process = subprocess.Popen([sys.executable, "-P", "-c", _START], stdin=pipe, stdout=pipe, stderr=pipe)
        self._processes = [self._process]
        if NEEDS_GUARD:
            guard = [sys.executable, "-I", "-S", "-c", _GUARD.format(self._process.pid)]
            self._processes.insert(0, subprocess.Popen(guard, stdin=pipe, stderr=subprocess.DEVNULL))
        self._messages: queue.SimpleQueue[tuple[bool, Any] | None] = queue.SimpleQueue()
        self._owes_result = False
        self._last_words = b""
        self.progress: Progress | None = None
        self._relay = threading.Thread(target=self._relay_errors, daemon=True)
        self._relay.start()
        threading.Thread(target=self._listen, daemon=True).start()
        # Imports ignore an entry that is not a string. One of a subclass might not unpickle there.
        self._send((["".join(entry) for entry in sys.path if isinstance(entry, str)], NEEDS_GUARD))

    @property
    def is_free(self) -> bool:
        return not self._owes_result and self._process.poll() is None

    def _send(self, message: object) -> None:
        assert self._process.stdin
        with suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps(message))
            self._process.stdin.flush()

    def _listen(self) -> None:
        assert self._process.stdout
        try:
            with suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as messages:
                while True:
                    self._messages.put(pickle.load(messages))
        finally:
            self._messages.put(None)

    def _relay_errors(self) -> None:
        assert self._process.stderr
        with self._process.stderr as errors:
            for line in errors:
                self._last_words = (self._last_words + line)[-_LAST_WORDS_BYTES:]
                with suppress(OSError):
                    os.write(2, line)

    def run(self, job: Job[Result], is_wanted: Callable[[], bool]) -> Result:
        """However the wait ends without the result, the worker is stopped, so no later job can receive it."""
        self._owes_result, self._last_words = True, b""
        try:
            return self._await(job, is_wanted)
        finally:
            self.progress = None
            if self._owes_result:
                self.stop()

    def _await(self, job: Job[Result], is_wanted: Callable[[], bool]) -> Result:
        earlier_kills = deaths.memory_kills()
        self._send(job)
        heard, patience = time.monotonic(), _UNMETERED_SECONDS
        while is_wanted():
            try:
                message = self._messages.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if (silence := time.monotonic() - heard) > patience:
                    return job.salvage(Lost(self.progress, silence, None))
                continue
            if message is None:
                exit_code = self._exit_code()
                is_out_of_memory = deaths.ran_out_of_memory(exit_code, self._last_words, earlier_kills)
                return job.salvage(Lost(self.progress, time.monotonic() - heard, exit_code, is_out_of_memory))
            is_result, content = message
            if is_result:
                self._owes_result = False
                return content  # type: ignore[no-any-return]
            heard, self.progress = time.monotonic(), content
            left = job.timeout - content.seconds + _GRACE_SECONDS
            patience = left if content.clock_is_running else _UNMETERED_SECONDS
        raise Abandoned

    def _exit_code(self) -> int:
        """Of a worker that has closed its channel, once it has had time to say why."""
        self._relay.join(_GRACE_SECONDS)
        self.stop()
        return self._process.returncode

    def stop(self) -> None:
        for process in self._processes:
            process.kill()
            with suppress(OSError):
                assert process.stdin
                process.stdin.close()
            process.wait()


class Workers:
    """Gives each calling thread a worker of its own, and replaces it when it is lost."""

    def __init__(self) -> None:
        self._by_thread: dict[threading.Thread, Worker] = {}
        self._lock = threading.Lock()
        self._closed = False

    def run(self, job: Job[Result], is_wanted: Callable[[], bool] = lambda: True) -> Result:
        thread = threading.current_thread()
        with self._lock:
            if self._closed:
                raise RuntimeError("the workers have been stopped")
            worker = self._by_thread.get(thread)
            if worker is None or not worker.is_free:
                if worker:
                    worker.stop()
                worker = self._by_thread[thread] = Worker()
        return worker.run(job, is_wanted)

    def progress(self) -> list[Progress]:
        return [progress for worker in list(self._by_thread.values()) if (progress := worker.progress)]

    def stop(self) -> None:
        with self._lock:
            self._closed = True
            for worker in self._by_thread.values():
                worker.stop()
