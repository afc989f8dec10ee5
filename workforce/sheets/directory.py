"""Finds the station or employee that a cell means, by code or by name."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from workforce.models import Employee, Station
from workforce.typed import UnreadableError, clean_digits, match_key

# A search for a near miss reads every name, so a file that is wrong throughout gets only so many.
_SUGGESTIONS = 100


N = TypeVar("N", Station, Employee)


def code_key(code: str) -> str:
    return clean_digits(code).casefold()


def without_zeros(code: str) -> str:
    """What a spreadsheet makes of a code that looks like a number: 007 and 7.0 are both 7."""
    number = re.fullmatch(r"0*([0-9]+)(\.0+)?", key := code_key(code))
    return number[1] if number else key


def with_suggestion(message: str, text: str, shown_by_key: Mapping[str, str]) -> str:
    for near in get_close_matches(match_key(text)[:100], shown_by_key, n=1, cutoff=0.7):
        return _("%(message)s Did you mean “%(suggestion)s”?") % {"message": message, "suggestion": shown_by_key[near]}
    return message


class Directory(Generic[N]):
    def __init__(self, records: Iterable[N], unknown: str) -> None:
        """`unknown` is the message for a miss, with a place for `value`."""
        self._unknown = unknown
        self._exact: dict[str, N] = {}
        self._codes: defaultdict[str, list[N]] = defaultdict(list)
        self._numbers: defaultdict[str, list[N]] = defaultdict(list)
        self._names: defaultdict[str, list[N]] = defaultdict(list)
        self._shown: dict[str, str] = {}
        self._misses: dict[str, str] = {}
        for record in records:
            code, name = record.code, record.name
            self._exact[code] = record
            self._codes[code_key(code)].append(record)
            self._numbers[without_zeros(code)].append(record)
            for key in {match_key(name), match_key(f"{code} {name}"), match_key(f"{name} {code}")} - {""}:
                self._names[key].append(record)
            self._shown |= {match_key(code): code, match_key(name): name}

    def matches(self, text: str) -> list[N]:
        if text in self._exact:
            return [self._exact[text]]
        by_code = self._codes.get(code_key(text)) or self._numbers.get(without_zeros(text))
        return by_code or self._names.get(match_key(text), [])

    def find(self, text: str) -> N:
        found = self.matches(text)
        if len(found) == 1:
            return found[0]
        if found:
            codes = ", ".join(sorted(record.code for record in found)[:10])
            raise UnreadableError(
                _("“%(value)s” could be any of %(codes)s. Write the code.") % {"value": text, "codes": codes}
            )
        message = self._unknown % {"value": text}
        if text not in self._misses and len(self._misses) < _SUGGESTIONS:
            self._misses[text] = with_suggestion(message, text, self._shown)
        raise UnreadableError(self._misses.get(text, message))


def station_directory(stations: Iterable[Station]) -> Directory[Station]:
    return Directory(stations, _("There is no station “%(value)s”."))


def employee_directory(employees: Iterable[Employee]) -> Directory[Employee]:
    return Directory(employees, _("There is no employee “%(value)s”."))
