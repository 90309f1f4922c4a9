"""Telling a worker that ran out of memory from one that crashed."""

import re
from contextlib import suppress
from pathlib import Path

from verifier.run.worker import OUT_OF_MEMORY

KERNEL_COUNTERS = Path("/proc/vmstat")
_SIGKILL = 9
# In order: FLINT, GMP, LLVM and Z3, C++, OpenBLAS, and Python outside a job.
_FAILED_ALLOCATION = re.compile(
    rb"unable to allocate|cannot (re)?allocate memory|out of memory|bad_alloc|memory allocation.* failed|MemoryError",
    re.IGNORECASE,
)


def raise_if_out_of_memory(error: Exception) -> None:
    """Z3 and the system have exceptions of their own for it."""
    if isinstance(error, MemoryError) or _FAILED_ALLOCATION.search(ascii(str(error)).encode()):
        raise MemoryError from error


def memory_kills() -> int:
    """How many processes Linux has killed for want of memory, in the machine or in a container. Elsewhere 0."""
    with suppress(OSError):
        if found := re.search(r"^oom_kill (\d+)", KERNEL_COUNTERS.read_text(), re.MULTILINE):
            return int(found[1])
    return 0


def ran_out_of_memory(exit_code: int, last_words: bytes, earlier_kills: int) -> bool:
    """A C library says so and aborts. The kernel sends SIGKILL as anyone might, but counts its own."""
    if exit_code == -_SIGKILL and memory_kills() > earlier_kills:
        return True
    return exit_code == OUT_OF_MEMORY or bool(_FAILED_ALLOCATION.search(last_words))
