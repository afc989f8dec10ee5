import math
from collections.abc import Sequence


def p95(seconds: Sequence[float]) -> float:
    """By nearest rank, in milliseconds."""
    return 1000 * sorted(seconds)[math.ceil(0.95 * len(seconds)) - 1] if seconds else math.nan
