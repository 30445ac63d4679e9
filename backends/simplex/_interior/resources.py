"""The memory that is left, and the threads that BLAS may use."""

import contextlib
import functools
import math
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

_lock = threading.Lock()
# The limits of the solves that are running. The first knows the setting to restore.
_limits: list[Any] = []


def available_memory() -> float:
    """The bytes that this process can still have, as far as the system tells."""
    room = [math.inf]
    with contextlib.suppress(AttributeError, ValueError, OSError):
        room.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    if sys.platform == "linux":
        import resource

        room.append(1024 * _read("/proc/meminfo", "MemAvailable:"))
        # A container's files in the cache make way, so only its other memory counts as used.
        for limit, usage, label in (
            ("memory.max", "memory.stat", "anon"),
            ("memory/memory.limit_in_bytes", "memory/memory.stat", "total_rss"),
        ):
            room.append(_read(f"/sys/fs/cgroup/{limit}") - _read(f"/sys/fs/cgroup/{usage}", label, 0.0))
        if (space := resource.getrlimit(resource.RLIMIT_AS)[0]) != resource.RLIM_INFINITY:
            room.append(space - 1024 * _read("/proc/self/status", "VmSize:", 0.0))
    return min(room)


def _read(path: str, label: str | None = None, default: float = math.inf) -> float:
    """The number that follows a label in a file, or else its first word."""
    try:
        words = Path(path).read_text("ascii", "replace").split()
        return float(words[words.index(label) + 1 if label else 0])
    except (OSError, ValueError, IndexError):
        return default


def require_memory(size: float, subject: str) -> None:
    """Raises MemoryError unless `size` bytes are available."""
    if size > (available := available_memory()):
        raise MemoryError(
            f"The interior-point method needs {size / 2**20:,.0f} MB for {subject}, but only "
            f"{max(available, 0) / 2**20:,.0f} MB are available. Use method='dual', which needs far less."
        )


@functools.cache
def _controller() -> Any:
    # SciPy's BLAS must be loaded before it can be found.
    import scipy.linalg  # noqa: F401
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController().select(user_api="blas")


@contextlib.contextmanager
def blas_threads(threads: int) -> Iterator[None]:
    """Limits the threads of BLAS. That holds for the whole process, so the last solve to end restores the setting."""
    with _lock:
        _limits.append(_controller().limit(limits=threads))
    try:
        yield
    finally:
        with _lock:
            limit = _limits.pop()
            if not _limits:
                limit.restore_original_limits()
