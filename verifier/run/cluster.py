"""Running jobs on a Dask cluster, which reruns those of a worker that it loses."""

import logging
import math
import time
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import cache
from typing import Any

from distributed import Client, Reschedule, Status, get_worker

from verifier.errors import InputError, SchedulerLost
from verifier.run.pool import Abandoned, Job, Workers
from verifier.run.result import Progress

ANSWER_SECONDS = 15
_ASK_EVERY_SECONDS = 1.0
_CLOSING_SECONDS = 2


class Cluster:
    def __init__(self, address: str) -> None:
        # Dask logs a traceback for each step of losing a scheduler, which we report in a line.
        for name in ("distributed", "distributed.client", "tornado.application"):
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            self._client = Client(address, timeout=ANSWER_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._address = address
        self._remote = self._client.get_executor(pure=False)
        self._threads, self._asked = 0, -math.inf

    def _lost(self) -> SchedulerLost:
        return SchedulerLost(f"the Dask scheduler at {self._address} went away")

    def submit(self, job: Job[Any]) -> Future[Any]:
        self.capacity()
        try:
            return self._remote.submit(_run_here, job)  # type: ignore[no-any-return]
        except Exception:
            # Dask has no one exception for a closed client.
            if self._client.status != "running":
                raise self._lost() from None
            raise

    def capacity(self) -> int:
        """Asking also shows whether the scheduler still answers."""
        scheduler = self._client.scheduler
        if self._client.status != "running" or scheduler is None:
            raise self._lost()
        if time.monotonic() - self._asked > _ASK_EVERY_SECONDS:
            try:
                threads = self._client.sync(scheduler.ncores, callback_timeout=ANSWER_SECONDS)
            except (OSError, RuntimeError, CancelledError):
                raise self._lost() from None
            self._threads, self._asked = sum(threads.values()), time.monotonic()
        return self._threads or 1

    def progress(self) -> list[Progress]:
        """Remote workers report none."""
        self.capacity()
        return []

    def close(self) -> None:
        """The scheduler cancels the tasks of a client that has left, however it left."""
        with suppress(OSError):
            self._client.close(timeout=_CLOSING_SECONDS)


@cache
def _resident_workers() -> Workers:
    """Those of a Dask worker process. They end when it does."""
    return Workers()


def _run_here(job: Job[Any]) -> Any:
    """Dask cannot interrupt a task. It only marks it as cancelled, so the task must look."""
    host = get_worker()
    task = host.state.tasks.get(host.get_current_task())

    def is_wanted() -> bool:
        return task is not None and task.state != "cancelled" and host.status not in (Status.closing, Status.closed)

    try:
        return _resident_workers().run(job, is_wanted)
    except Abandoned:
        # Not a failure: if anyone still waits for the result, another machine takes the job.
        raise Reschedule from None
