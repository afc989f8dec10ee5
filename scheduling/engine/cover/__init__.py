"""Filling one unmanned post without solving again, and what random absences cost under those rules."""

from scheduling.engine.cover.fixes import Cover, Fix, Move, Verdict
from scheduling.engine.cover.search import FixKind
from scheduling.engine.cover.stress import Estimate, ExposedShift, StressOutcome, StressReport, stress_test

__all__ = [
    "Cover",
    "Estimate",
    "ExposedShift",
    "Fix",
    "FixKind",
    "Move",
    "StressOutcome",
    "StressReport",
    "Verdict",
    "stress_test",
]
