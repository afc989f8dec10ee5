"""CSV that Excel opens with its Arabic intact and never runs as a formula."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import date

# Apostrophes already in front are matched too, so that `unguard` can tell ours from the user's.
_FORMULA_START = re.compile(r"'*[-=+@\t\r\n]")


def csv_bytes(rows: Iterable[Iterable[str | int | float | date | None]]) -> bytes:
    """UTF-8 with a byte-order mark. Text that looks like a formula gets an apostrophe in front; numbers do not."""
    text = io.StringIO()
    csv.writer(text).writerows([_guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _guard(text: str) -> str:
    return f"'{text}" if _FORMULA_START.match(text) else text


def unguard(text: str) -> str:
    """The text of a cell as it was before `csv_bytes` wrote it."""
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text
