"""Finds the header row of a sheet and decides which column is which."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from itertools import islice

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from workforce.sheets.cells import HEADER_ROWS, Sheet, SheetError, column_letter
from workforce.sheets.words import word_for
from workforce.typed import match_key

_WIDEST = 2_100
_HOLDS_KEYWORDS = re.compile(r"role|service|kind|also_cashier|off_day_\d")


def heading_key(text: str) -> str:
    """`match_key`, blind to the Arabic article too."""
    return match_key(re.sub(r"\bال(?=\w{3})", "", text))


@dataclass(frozen=True)
class Column:
    """`english` and `arabic` are other headings for it, separated by commas, the surest first."""

    key: str
    english: str
    arabic: str
    required: bool = False
    may_be_empty: bool = False

    @property
    def label(self) -> str:
        return self.arabic.split(",")[0] if (get_language() or "").startswith("ar") else self.key

    def shown(self, value: str) -> str:
        return word_for(value) if _HOLDS_KEYWORDS.fullmatch(self.key) else value

    def spellings(self) -> Iterator[tuple[int, str]]:
        for names in (f"{self.key},{self.english}", f"{self.key},{self.arabic}"):
            yield from ((rank, key) for rank, name in enumerate(names.split(",")) if (key := heading_key(name)))


@dataclass(frozen=True)
class Heading:
    index: int
    text: str
    column: Column | None = None
    chosen_by_user: bool = False

    @property
    def letter(self) -> str:
        return column_letter(self.index)


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    headings: tuple[Heading, ...]

    @property
    def fit(self) -> tuple[int, int]:
        """How many required columns it has, and how many known ones. A merged title counts once."""
        known = {heading_key(heading.text): heading.column for heading in self.headings if heading.column}
        columns = set(known.values())
        return sum(column.required for column in columns), len(columns)


def find_header(sheet: Sheet, columns: Sequence[Column]) -> Header:
    """The top row that fits best; when none fits, the first full one, for the user to match."""
    known = _spellings(columns)
    headers = [Header(sheet, number, _headings(sheet, number, known)) for number in islice(sheet.rows, HEADER_ROWS)]
    widest = max(map(_width, headers))
    # A title such as "Stations" or a line such as "Date: 2 May" is too narrow to be the header.
    wide = [header for header in headers if 2 * _width(header) > widest or header.fit[1] > 1]
    return max(wide, key=lambda header: header.fit if header.fit[1] > 1 else (0, 0))


def header_at(sheet: Sheet, number: int, columns: Sequence[Column]) -> Header:
    return Header(sheet, number, _headings(sheet, number, _spellings(columns)))


def _spellings(columns: Sequence[Column]) -> dict[str, tuple[int, Column]]:
    return {spelling: (rank, column) for column in columns for rank, spelling in reversed(list(column.spellings()))}


def _width(header: Header) -> int:
    return len({heading.text for heading in header.headings} - {""})


def _headings(sheet: Sheet, number: int, known: Mapping[str, tuple[int, Column]]) -> tuple[Heading, ...]:
    row, above = sheet.rows[number][:_WIDEST], sheet.rows.get(number - 1, [])
    matches: dict[int, tuple[int, Column]] = {}
    repeats: Counter[str] = Counter()
    texts = list(row)
    for index, text in enumerate(row):
        if not text:
            continue
        repeats[text] += 1
        # "Station" merged over three columns is stations 1 to 3; "Fine (KD)" and "Name / الاسم" match in part.
        readings = [text, f"{text} {repeats[text]}", *re.split(r"[/|(\[]", text)]
        if index < len(above) and above[index] and above[index] != text:
            group = f"{above[index]} {text}"
            if heading_key(group) in known and heading_key(text) not in known:
                texts[index], readings = group, [group]
        if found := next((known[key] for key in map(heading_key, readings) if key in known), None):
            matches[index] = found
    surest = {column: rank for rank, column in sorted(matches.values(), key=lambda match: -match[0])}
    kept = {index: column for index, (rank, column) in matches.items() if rank == surest[column]}
    return tuple(Heading(index, text, kept.get(index)) for index, text in enumerate(texts))


def rematch(header: Header, columns: Sequence[Column], chosen: Mapping[str, str]) -> Header:
    """Apply the user's matches: a heading or a column letter, to a column's key or to "" to leave it out."""
    by_key = {column.key: column for column in columns}
    by_index: dict[int, Column | None] = {}
    for name, key in chosen.items():
        found = [heading for heading in header.headings if heading.letter == name] or [
            heading for heading in header.headings if heading_key(heading.text) == heading_key(name)
        ]
        if not found:
            raise SheetError(_("The file has no column “%(name)s”.") % {"name": name})
        if key and key not in by_key:
            raise SheetError(_("“%(name)s” is not one of: %(keys)s.") % {"name": key, "keys": ", ".join(by_key)})
        by_index |= {heading.index: by_key.get(key) for heading in found}
    headings = (
        replace(heading, column=by_index[heading.index], chosen_by_user=True)
        if heading.index in by_index
        else replace(heading, column=None if heading.column in by_index.values() else heading.column)
        for heading in header.headings
    )
    return replace(header, headings=tuple(headings))


def nearly_named(heading: Heading, columns: Sequence[Column]) -> Column | None:
    """The column that a misspelt heading probably means."""
    key = heading_key(heading.text)
    numbers = re.findall("[0-9]+", key)
    spellings = {
        spelling: column
        for spelling, (_rank, column) in _spellings(columns).items()
        if re.findall("[0-9]+", spelling) == numbers and abs(len(spelling) - len(key)) <= 2
    }
    return next((spellings[near] for near in get_close_matches(key, spellings, n=1, cutoff=0.8)), None)
