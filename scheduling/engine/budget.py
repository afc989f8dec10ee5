"""When to stop, apart from the gap."""

import time

from scheduling.engine.result import StopReason, StopRule


class Budget:
    """`reason` says why it is spent. `cut_short` is true once it, or any share of it, has been."""

    def __init__(self, seconds: float, stop: StopRule | None = None, whole: "Budget | None" = None) -> None:
        self._started, self._seconds, self._stop, self._whole = time.perf_counter(), seconds, stop, whole
        self.reason: StopReason | None = None
        self.cut_short = False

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
            if self.reason:
                self.note_cut()
        return self.reason is not None

    def hold_back(self, seconds: float) -> None:
        self._seconds -= seconds

    def note_cut(self) -> None:
        self.cut_short = True
        if self._whole:
            self._whole.note_cut()

    def share(self, fraction: float) -> "Budget":
        """Part of what is left, which also ends when this one does."""
        return Budget(self.left * fraction, self.spent, self)
