"""The loop of a worker process. Jobs come in on standard input; progress and results go out on standard output."""

import gc
import os
import pickle
import queue
import signal
import sys
import threading
from typing import Any

_RECURSION_LIMIT = 5000


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    channel = os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not reach the channel.
    os.dup2(2, 1)
    # The cores are shared out among workers, and nothing here gains from BLAS threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.setrecursionlimit(_RECURSION_LIMIT)
    sys.set_int_max_str_digits(0)
    # Evaluation makes many short-lived objects and few cycles.
    gc.set_threshold(100_000, 20, 100)
    jobs: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(jobs,), daemon=True).start()

    def send(message: object, is_result: bool = False) -> None:
        channel.write(pickle.dumps((is_result, message)))
        channel.flush()

    while True:
        send(jobs.get().run(send), is_result=True)


def _receive(jobs: queue.SimpleQueue[Any]) -> None:
    """The input ends when the parent does, however it ends."""
    try:
        while True:
            jobs.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(1)
