"""The words that every download shares, in the active language."""

from collections.abc import Sequence
from datetime import date

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.exports.extract import Extract
from workforce.terms import Shift


def period_name(dates: Sequence[date]) -> str:
    first, last = (date_format(day, "j M Y") for day in (dates[0], dates[-1]))
    return _("%(first)s – %(last)s") % {"first": first, "last": last}


def version_name(version: int) -> str:
    return _("Version %(number)s") % {"number": version}


def draft_mark(extract: Extract) -> str | None:
    return _("DRAFT") if extract.is_draft else None


def title(extract: Extract, subject: str) -> str:
    return joined(
        draft_mark(extract), subject, extract.scope, period_name(extract.dates), version_name(extract.version)
    )


def joined(*parts: str | None) -> str:
    return " · ".join(part for part in parts if part)


def shift_legend() -> str:
    return joined(*(f"{shift.letter} = {shift.label} {shift.hours}" for shift in Shift))


def unmanned_mark(missing: int) -> str:
    return _("UNMANNED") if missing == 1 else _("UNMANNED ×%(count)s") % {"count": missing}
