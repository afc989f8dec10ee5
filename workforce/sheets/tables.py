"""The rows below a header, read cell by cell so that every fault is collected with its place."""

import re
from collections import Counter
from collections.abc import Callable, Container, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from typing import TypeVar

from django.utils.translation import gettext as _

from workforce.sheets.cells import MAX_ROWS, Sheet, SheetError, too_many_rows
from workforce.sheets.columns import Column, Header, Heading, find_header, nearly_named, rematch
from workforce.sheets.directory import code_key
from workforce.typed import (
    AmbiguousDateError,
    DateOrder,
    UnreadableError,
    clean_digits,
    match_key,
    parse_date,
    settled_date_order,
)

T = TypeVar("T")

_TOTALS = {match_key(word) for word in ("total", "totals", "grand total", "sum", "المجموع", "الإجمالي")}
_FORMULA_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|##+)")
_SERIAL = re.compile(r"([2-6][0-9]{4})(\.[0-9]+)?")
_SERIAL_ZERO = date(1899, 12, 30)


@dataclass(frozen=True)
class Choices:
    """What the user decides where the file leaves doubt. See `rematch` for `columns`."""

    sheet: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: DateOrder | None = None


@dataclass(frozen=True)
class Fault:
    row: int
    heading: Heading | None
    cause: str

    @property
    def column(self) -> str:
        if self.heading is None:
            return ""
        return f"{self.heading.letter} ({self.heading.text})" if self.heading.text else self.heading.letter

    def __str__(self) -> str:
        parts = {"row": self.row, "column": self.column, "cause": self.cause}
        if self.heading:
            return _("Row %(row)s, column %(column)s: %(cause)s") % parts
        return _("Row %(row)s: %(cause)s") % parts


@dataclass
class Row:
    number: int
    cells: dict[str, str]
    headings: Mapping[str, Heading]
    faults: list[Fault] = field(default_factory=list)

    def text(self, key: str) -> str:
        return self.cells.get(key, "")

    def read(self, key: str, parse: Callable[[str], T]) -> T | None:
        """`None` for an empty cell, and for a bad one, whose fault is noted."""
        text, heading = self.text(key), self.headings.get(key)
        if _FORMULA_ERROR.fullmatch(text):
            self.refuse(key, _("The cell holds the spreadsheet error %(value)s.") % {"value": text})
        elif text:
            try:
                return parse(text)
            except UnreadableError as error:
                self.refuse(key, str(error))
        elif heading and heading.column and heading.column.required and not heading.column.may_be_empty:
            self.refuse(key, _("This cell must not be empty."))
        return None

    def refuse(self, key: str, cause: str) -> None:
        self.faults.append(Fault(self.number, self.headings.get(key), cause))

    def refuse_repeat(self, key: str, code: str, first_rows: dict[str, int]) -> None:
        """`first_rows` is the caller's memory of where each code was first seen."""
        if (first := first_rows.setdefault(code_key(code), self.number)) != self.number:
            self.refuse(key, _("“%(value)s” is in row %(row)s already.") % {"value": code, "row": first})

    def is_refused(self, key: str) -> bool:
        return any(fault.heading == self.headings.get(key) for fault in self.faults)


@dataclass
class Table:
    header: Header
    columns: Sequence[Column]
    sheet_names: list[str]
    chosen_date_order: DateOrder | None
    rows: list[Row] = field(default_factory=list)
    header_faults: list[Fault] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    needs_date_order: bool = False

    @property
    def faults(self) -> list[Fault]:
        by_place = (sorted(row.faults, key=lambda f: f.heading.index if f.heading else -1) for row in self.rows)
        return self.header_faults + [fault for faults in by_place for fault in faults]

    @property
    def is_complete(self) -> bool:
        return all(self.has(column.key) for column in self.columns if column.required)

    def has(self, key: str) -> bool:
        return any(heading.column and heading.column.key == key for heading in self.header.headings)

    def date_reader(self, *keys: str) -> Callable[[str], date]:
        """A parser for these columns, whose dates settle the order of day and month for one another."""
        texts = (row.text(key) for row in self.rows for key in keys)
        order = self.chosen_date_order or settled_date_order(texts)

        @cache
        def read(text: str) -> date:
            try:
                return serial_date(text) or parse_date(text, order)
            except AmbiguousDateError:
                self.needs_date_order = True
                raise

        return read


def serial_date(text: str) -> date | None:
    """A date cell that lost its format shows Excel's count of days."""
    serial = _SERIAL.fullmatch(clean_digits(text))
    return _SERIAL_ZERO + timedelta(int(serial[1])) if serial else None


def named_sheets(sheets: list[Sheet], name: str) -> list[Sheet]:
    """The sheet that the user chose, or else all."""
    if named := [sheet for sheet in sheets if not name or match_key(sheet.name) == match_key(name)]:
        return [sheet for sheet in named if sheet.name == name] or named
    raise SheetError(_("The file has no sheet “%(name)s”.") % {"name": name})


def find_table(sheets: list[Sheet], columns: Sequence[Column], choices: Choices) -> Table:
    headers = [find_header(sheet, columns) for sheet in named_sheets(sheets, choices.sheet)]
    best = max(headers, key=lambda header: header.fit)
    table = read_table(rematch(best, columns, choices.columns), columns, sheets, choices)
    rivals = [header.sheet.name for header in headers if header.fit == best.fit]
    if len(rivals) > 1 and best.fit[0]:
        cause = _("Several sheets hold such a table: %(names)s. Choose one.") % {"names": ", ".join(rivals)}
        table.header_faults.append(Fault(best.row, None, cause))
    check_headings(table)
    return table


def read_table(header: Header, columns: Sequence[Column], sheets: list[Sheet], choices: Choices) -> Table:
    sheet = header.sheet
    table = Table(header, columns, [each.name for each in sheets], choices.date_order)
    if len(sheets) > 1:
        table.notes.append(_("Only the sheet “%(name)s” was read.") % {"name": sheet.name})
    if sheet.legacy_encoding:
        note = _("The file names no encoding and was read as %(encoding)s. Check that the names look right.")
        table.notes.append(note % {"encoding": sheet.legacy_encoding})
    body = {number: cells for number, cells in sheet.rows.items() if number > header.row}
    if len(body) > MAX_ROWS:
        raise too_many_rows()
    matched = [(heading.column.key, heading) for heading in header.headings if heading.column]
    headings = dict(reversed(matched))
    usual_width = Counter(map(len, [sheet.rows[header.row], *body.values()])).most_common(1)[0][0]
    last = max(sheet.rows)
    for number, cells in body.items():
        row = _row(number, cells, matched, headings)
        # The header again on a new page, a ruling of dashes, or a remark beside the table.
        if cells == sheet.rows[header.row] or (matched and not any(map(match_key, row.cells.values()))):
            continue
        if number in sheet.captions or (number == last and _is_total(cells)):
            note = _("Row %(row)s (“%(text)s”) is a title or a total and was left out.")
            table.notes.append(note % {"row": number, "text": next(filter(None, cells))})
            continue
        beyond = cells[len(sheet.rows[header.row]) :]
        if sheet.delimited and beyond and (any(beyond) or len(cells) > usual_width):
            row.refuse("", _("It has more cells than the header. Put a value such as 5,000 in quotation marks."))
        table.rows.append(row)
    return table


def _row(number: int, cells: list[str], matched: list[tuple[str, Heading]], headings: Mapping[str, Heading]) -> Row:
    row = Row(number, {}, headings)
    for key, heading in matched:
        text = cells[heading.index] if heading.index < len(cells) else ""
        if text and row.cells.setdefault(key, text) != text:
            cause = _("Column %(letter)s is read as the same column but holds another value. Leave one of them out.")
            row.faults.append(Fault(number, heading, cause % {"letter": headings[key].letter}))
    return row


def _is_total(cells: list[str]) -> bool:
    words = [cell for cell in cells if cell and re.search(r"[^\W\d]", cell)]
    return len(set(words)) == 1 and match_key(words[0]) in _TOTALS


def check_headings(table: Table, unremarkable: Container[int] = ()) -> None:
    """Refuse missing and misspelt headings. Note the columns left out, but for those at `unremarkable` places."""
    header = table.header
    absent = [column for column in table.columns if not table.has(column.key)]
    unused = []
    for heading in header.headings:
        if heading.column or heading.chosen_by_user or not heading.text:
            continue
        if near := nearly_named(heading, absent):
            cause = _("This heading is not known. Did you mean “%(name)s”?") % {"name": near.label}
            table.header_faults.append(Fault(header.row, heading, cause))
        elif heading.index not in unremarkable:
            unused.append(heading.text)
    for column in absent:
        if column.required:
            cause = _("The column “%(name)s” is missing.") % {"name": column.label}
            table.header_faults.append(Fault(header.row, None, cause))
    if unused:
        table.notes.append(_("Columns left out: %(names)s.") % {"names": ", ".join(unused)})
    if not table.rows:
        table.notes.append(_("There are no rows below the header."))
