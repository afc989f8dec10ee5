"""Wall sheets and slips, set by the Typst templates beside this file."""

import json
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import fontpkg_ibm_plex_sans_arabic
import typst
from django.utils.formats import date_format
from django.utils.translation import get_language, get_language_bidi
from django.utils.translation import gettext as _

from scheduling.exports import wording
from scheduling.exports.extract import Day, Extract, PostRow
from scheduling.exports.palette import COLOURS, RULE
from workforce.terms import Role, Shift

_TEMPLATES = Path(__file__).parent / "typst"


def wall_sheets(extract: Extract) -> bytes:
    weeks = [
        {
            "name": _("Week %(number)s") % {"number": first // 7 + 1},
            "first": first,
            "days": [date_format(day, "D j M") for day in extract.dates[first : first + 7]],
        }
        for first in range(0, len(extract.dates), 7)
    ]
    sheets = [
        {
            "title": site.name,
            "subtitle": wording.joined(site.code, site.area),
            "posts": [_post(post) for post in site.posts],
        }
        for site in extract.sites
    ]
    return _typeset(
        "wall_sheets.typ", extract, _("Wall sheets"), {"weeks": weeks, "sheets": sheets, "closed": _("Closed")}
    )


def _post(post: PostRow) -> Mapping[str, object]:
    shift = Shift(post.shift)
    return {
        "colour": str(shift.value),
        "shift": f"{shift.letter} {shift.hours}",
        "detail": str(Role(post.role).label),
        "cells": [
            {
                "people": [(person.name, person.code) for person in day.people],
                "unmanned": wording.unmanned_mark(day.missing) if day.missing else None,
            }
            for day in post.days
        ],
    }


def slips(extract: Extract) -> bytes:
    shifts = {shift.value: f"{shift.letter} {shift.hours}" for shift in Shift}
    roles = {role.value: str(role.label) for role in Role}
    off, leave, standby, elsewhere, overtime = _("Off"), _("Leave"), _("Standby"), _("Elsewhere"), _("Overtime")

    def cell(day: Day, name_role: bool) -> Mapping[str, str | None]:
        if not (duty := day.duty):
            return {
                "colour": "leave" if day.on_leave else "off",
                "label": leave if day.on_leave else off,
                "place": None,
            }
        place = elsewhere if day.hidden else extract.station_names[duty.station] if duty.station else standby
        role = roles[duty.role] if name_role and duty.role and not day.hidden else None
        place = wording.joined(place, role, overtime if day.overtime else None)
        return {"colour": str(duty.shift), "label": shifts[duty.shift], "place": place}

    content = {
        "weekdays": [date_format(day, "l") for day in extract.dates[:7]],
        "dates": [date_format(day, "j M") for day in extract.dates],
        "slips": [
            {
                "title": person.name,
                "subtitle": person.code,
                "days": [cell(day, len(person.roles) > 1) for day in person.days],
            }
            for person in extract.people
        ],
    }
    return _typeset("slips.typ", extract, _("Slips"), content)


@cache
def _fonts() -> typst.Fonts:
    """The machine's own fonts are the fallback for names in scripts other than Latin and Arabic."""
    return typst.Fonts(font_paths=[fontpkg_ibm_plex_sans_arabic.ROOT / "files"])


def _typeset(template: str, extract: Extract, subject: str, content: Mapping[str, object]) -> bytes:
    data = {
        **content,
        "title": wording.title(extract, subject),
        "company": extract.company,
        "period": wording.period_name(extract.dates),
        "edition": wording.version_name(extract.version),
        "draft": wording.draft_mark(extract),
        "legend": wording.shift_legend(),
        "nothing": _("There is nothing to show for this choice."),
        "language": get_language()[:2],
        "rtl": get_language_bidi(),
        "colours": {name: colour._asdict() for name, colour in COLOURS.items()},
        "rule": RULE,
    }
    return typst.compile(
        _TEMPLATES / template, font_paths=_fonts(), sys_inputs={"data": json.dumps(data)}, pdf_tags=False
    )
