"""The arguments and messages of the commands that read a spreadsheet."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from knpc_dss.json_output import BAD_INPUT
from workforce.sheets.cells import MAX_BYTES
from workforce.sheets.tables import Choices, Table
from workforce.typed import DateOrder

_ORDER_NAMES = {"day-first": "dmy", "month-first": "mdy", "year-first": "ymd"}


def _match(text: str) -> tuple[str, str]:
    heading, equals, key = text.rpartition("=")
    if not equals:
        raise ArgumentTypeError("write HEADING=COLUMN, or HEADING= to leave a column out")
    return heading, key


def add_sheet_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="an .xlsx, .xls, .ods or CSV file")
    parser.add_argument("--sheet", default="", help="the sheet to read, when several would do")
    parser.add_argument(
        "--column",
        type=_match,
        action="append",
        default=[],
        metavar="HEADING=COLUMN",
        help="match a heading or column letter of the file to a column; HEADING= leaves it out",
    )
    parser.add_argument(
        "--date-order",
        type=lambda text: _ORDER_NAMES.get(text.lower(), text.lower()),
        choices=[order.value for order in DateOrder],
        help="how to read 03/04/2027: dmy is 3 April, mdy is 4 March",
    )


def read_file(path: Path) -> bytes:
    """One byte past the limit is enough for the reader to refuse it."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.", returncode=BAD_INPUT) from error


def choices_of(options: dict[str, Any]) -> Choices:
    order = options["date_order"]
    return Choices(options["sheet"], dict(options["column"]), DateOrder(order) if order else None)


def report_table(command: BaseCommand, table: Table, consequence: str) -> None:
    """Print the notes, and stop if there are faults."""
    for note in table.notes:
        command.stderr.write(note, style_func=str)
    if not (faults := table.faults):
        return
    lines = [f"{consequence} Faults: {len(faults)}.", *map(str, faults)]
    if table.needs_date_order:
        lines.append("The order of day and month is ambiguous. Pass --date-order dmy or --date-order mdy.")
    if table.header_faults:
        lines.append("--column HEADING=COLUMN matches a column, and --sheet NAME chooses a sheet.")
    raise CommandError("\n".join(lines), returncode=BAD_INPUT)
