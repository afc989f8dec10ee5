"""What every preview needs: its file, and how the columns were read."""

from dataclasses import dataclass

from django.contrib import messages
from django.utils.translation import gettext as _

from frontend.guard import UserRequest
from workforce.models import Upload
from workforce.sheets.columns import Heading
from workforce.sheets.tables import Table

_MOST_COLUMNS = 150


def waiting_file(request: UserRequest, pk: int) -> Upload | None:
    """The user's own upload. When it has gone, they are told so on the next page."""
    if not (file := request.user.uploads.filter(pk=pk).first()):
        messages.info(request, _("That file is no longer waiting. It was imported, or it is more than a day old."))
    return file


@dataclass(frozen=True)
class Match:
    heading: Heading
    example: str


def matches_of(table: Table) -> list[Match]:
    """The columns that the user can match, each with its first value. A grid's days are not among them."""
    header, offered = table.header, set(table.columns)
    body = [cells for number, cells in header.sheet.rows.items() if number > header.row][:50]
    matches = [
        Match(heading, next((cells[heading.index] for cells in body if any(cells[heading.index :][:1])), ""))
        for heading in header.headings[:_MOST_COLUMNS]
        if heading.column is None or heading.column in offered
    ]
    return [match for match in matches if match.heading.text or match.example]
