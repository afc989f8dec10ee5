"""The largest company and period that the product takes on."""

MAX_EMPLOYEES = 10_000
MAX_STATIONS = 2_000
MAX_WEEKS = 13
MAX_FINE = 1_000_000
MAX_PENALTY = 10_000
