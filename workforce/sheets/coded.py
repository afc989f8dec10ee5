"""What the tables of stations and of employees share: a row updates the record that has its code."""

import re
from collections.abc import Callable, Iterator, Mapping
from copy import copy
from typing import TypeVar

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from workforce.models import Employee, Station
from workforce.sheets.directory import code_key, without_zeros
from workforce.sheets.importing import Cells, Entry, refuse_invalid
from workforce.sheets.tables import Fault, Row, Table
from workforce.typed import clean_digits, match_key

M = TypeVar("M", Station, Employee)
Readers = Mapping[str, Callable[[str], object]]


def plan_by_code(
    table: Table,
    model: type[M],
    stored: list[M],
    *,
    readers: Readers,
    cells_of: Callable[[M], Cells],
    validate: Callable[[M], None],
) -> list[Entry[M]]:
    """`readers` has a parser for each field but the code.

    A column that the file lacks changes nothing. An empty cell empties its field, if that field may be empty.
    """
    present = {key: reader for key, reader in readers.items() if table.has(key)}
    empty = {field.name: field.get_default() for field in model._meta.fields if field.blank and field.name in readers}
    entries = []
    for row, code, old in _match_codes(table, stored):
        record = copy(old) if old else model(code=code)
        for key, reader in present.items():
            if (value := row.read(key, reader)) is not None:
                setattr(record, key, value)
            elif key in empty:
                setattr(record, key, copy(empty[key]))
        try:
            validate(record)
        except ValidationError as error:
            refuse_invalid(row, error, {})
        label = f"{code} {row.text('name')}"
        entries.append(Entry(row, label, record, cells_of(old) if old else None, cells_of(record)))
    return entries


def refuse_too_many(table: Table, total: int, limit: int) -> None:
    if total > limit:
        cause = _("This would make %(total)s in all, and the limit is %(limit)s.") % {"total": total, "limit": limit}
        table.header_faults.append(Fault(table.header.row, None, cause))


def _match_codes(table: Table, stored: list[M]) -> Iterator[tuple[Row, str, M | None]]:
    by_code = {code_key(record.code): record for record in stored}
    in_file = {code_key(row.text("code")) for row in table.rows}
    by_number = {without_zeros(key): record for key, record in by_code.items() if key not in in_file}
    first_rows: dict[str, int] = {}
    for row in table.rows:
        code = row.read("code", clean_digits) or ""
        old = by_code.get(code_key(code))
        # Excel drops the zeros of 007 when it opens a CSV. Only the name can tell that from a new code 7.
        if (
            not old
            and (old := by_number.get(without_zeros(code)))
            and match_key(old.name) != match_key(row.text("name"))
        ):
            cause = _("“%(value)s” differs only in its zeros from %(record)s. Write that code in full, or use another.")
            row.refuse("code", cause % {"value": code, "record": old})
        code = old.code if old else re.sub(r"^([0-9]+)\.0$", r"\1", code)
        if code:
            row.refuse_repeat("code", code, first_rows)
        yield row, code, old
