"""When to stop, apart from the gap."""

import time

from scheduling.engine.result import StopReason, StopRule


class Budget:
    def __init__(self, seconds: float, stop: StopRule | None = None) -> None:
        self._started, self._seconds, self._stop = time.perf_counter(), seconds, stop
        self.reason: StopReason | None = None

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self._seconds - self.elapsed)

    def spent(self) -> bool:
        if self.reason is None:
            if self._stop and self._stop():
                self.reason = "cancelled"
            elif not self.left:
                self.reason = "time_limit"
        return self.reason is not None

    def share(self, fraction: float) -> "Budget":
        """Part of what is left, which also ends when this one does."""
        return Budget(self.left * fraction, self.spent)
