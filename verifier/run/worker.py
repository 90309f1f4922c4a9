"""The loop of a worker process."""

import os
import signal
import sys
import threading
from multiprocessing import connection, parent_process
from pathlib import Path

from verifier.claim.files import claim_id, display_name
from verifier.engines.outcome import Verdict
from verifier.run.result import ClaimResult, Options

_RECURSION_LIMIT = 5000


def serve(pipe: connection.Connection, options: Options) -> None:
    """Check each path that arrives, sending its progress and then its result."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    # Standard output belongs to the report.
    os.dup2(2, 1)
    # The cores are shared out among workers, and nothing here gains from BLAS threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    sys.setrecursionlimit(_RECURSION_LIMIT)
    sys.set_int_max_str_digits(0)
    from verifier.run.check import check_file

    while True:
        path: Path = pipe.recv()
        try:
            result = check_file(path, options, pipe.send)
        except Exception as error:
            message = f"{display_name(path)}: a fault in the verifier: {type(error).__name__}: {error}"
            result = ClaimResult(claim_id(path), Verdict.ERROR, message)
        pipe.send(result)


def _exit_with_parent() -> None:
    parent = parent_process()
    assert parent
    connection.wait([parent.sentinel])
    os._exit(1)
