"""Sharing work among all cores.

Workers are fresh interpreters that never import the caller's script, so it needs no `__main__`
guard on any system. This process works too, and takes back whatever a worker fails at: an error
is then raised here, where it means something.
"""

import atexit
import contextlib
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Sequence

Task = Callable[[], int]
"""Picklable; returns how much it did."""

_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve; serve()"
)


def core_count() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def collect_rarely() -> None:
    """For a process of Flecha's own: SymPy's objects and the caches make each collection slow."""
    gc.set_threshold(50_000, 20, 20)
    atexit.register(gc.freeze)  # Or else the last ones take half a second.


def share(tasks: Sequence[Task], processes: int, report: Callable[[int], None]) -> None:
    """Run every task. `report` hears the total done so far, always in the calling thread."""
    waiting = deque(tasks)
    done: list[int] = []
    workers: list[_Worker] = []

    def work() -> None:
        while task := _next(waiting):
            done.append(task())
            report(sum(done))

    try:
        with contextlib.suppress(OSError):
            workers.extend(_Worker(waiting, done) for _ in range(processes - 1))
        work()
        for worker in workers:
            worker.join()
        work()
        report(sum(done))
    finally:
        waiting.clear()
        for worker in workers:
            worker.process.kill()
            worker.join()


def _next(waiting: deque[Task]) -> Task | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


class _Worker(threading.Thread):
    """Feeds one process."""

    def __init__(self, waiting: deque[Task], done: list[int]) -> None:
        super().__init__(daemon=True)
        self.waiting, self.done = waiting, done
        self.process = subprocess.Popen(
            (sys.executable, "-P", "-c", _START),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "RAYON_NUM_THREADS": "1"},
        )
        self.start()

    def run(self) -> None:
        task = None
        with contextlib.suppress(Exception), self.process:
            self._ask(sys.path)
            while task := _next(self.waiting):
                self.done.append(self._ask(task))
        if task:
            self.waiting.append(task)

    def _ask(self, message: object) -> int:
        assert self.process.stdin and self.process.stdout
        self.process.stdin.write(pickle.dumps(message))
        self.process.stdin.flush()
        return int(self.process.stdout.readline())


def serve() -> None:
    """A worker's life. It ends when its parent does, since its input then closes."""
    collect_rarely()
    replies, sys.stdout = sys.stdout, sys.stderr
    print(0, file=replies, flush=True)
    with contextlib.suppress(EOFError):
        while True:
            print(pickle.load(sys.stdin.buffer)(), file=replies, flush=True)
