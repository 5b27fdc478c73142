"""How often one link or one address may ask."""

import threading
import time
from collections.abc import Callable

_MOST_CLIENTS = 20_000


class RateLimit:
    """A bucket of `burst` requests for each client, refilled at `per_second`."""

    def __init__(
        self, burst: float, per_second: float, clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._burst, self._per_second, self._clock = burst, per_second, clock
        self._buckets: dict[str, tuple[float, float]] = {}
        self._lock = threading.Lock()

    def allows(self, client: str, cost: float = 1) -> bool:
        now = self._clock()
        with self._lock:
            level, then = self._buckets.pop(client, (self._burst, now))
            level = min(self._burst, level + (now - then) * self._per_second)
            allowed = level >= cost
            self._buckets[client] = (level - cost * allowed, now)
            if len(self._buckets) > _MOST_CLIENTS:
                del self._buckets[next(iter(self._buckets))]
        return allowed
