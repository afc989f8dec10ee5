"""The problem file's JSON, to and from `Problem`. Unknown keys are passed over unless they look like a misspelling."""

import dataclasses
import datetime
import difflib
import json
import re
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from scheduling.engine.problem import Problem
from scheduling.engine.terms import (
    Duty,
    Employee,
    Pin,
    Post,
    ProblemError,
    RegretCeiling,
    StandbyTarget,
    Station,
    Weights,
)

FORMAT = 1

_T = TypeVar("_T")
_Reader = Callable[[Any, str], _T]


def parse_problem(source: str | bytes | Mapping[str, Any]) -> Problem:
    """Takes the file's text, its bytes, or the JSON object already decoded."""
    data = _decode(source) if isinstance(source, str | bytes) else source
    if isinstance(data, Mapping) and _whole(data.get("format", FORMAT), "format") != FORMAT:
        raise ProblemError(f"format: this version reads format {FORMAT}, not {data['format']}")
    values = _fields(data, "", _PROBLEM_KEYS, _PROBLEM_OPTIONS)
    del values["format"]
    return Problem(**values)


def problem_to_json(problem: Problem) -> dict[str, Any]:
    """Optional keys at their defaults are left out."""
    return {"format": FORMAT, **to_json(problem)}


def _decode(source: str | bytes) -> Any:
    try:
        return json.loads(source.lstrip("\ufeff") if isinstance(source, str) else source, object_pairs_hook=_no_repeats)
    except json.JSONDecodeError as error:
        raise ProblemError(f"line {error.lineno}, column {error.colno}: not valid JSON: {error.msg}") from None
    except UnicodeDecodeError as error:
        raise ProblemError(f"byte {error.start}: the file is not UTF-8; save it as UTF-8") from None
    except ProblemError:
        raise
    except (RecursionError, ValueError):
        raise ProblemError("not a problem file: it is nested too deeply, or a number in it is too long") from None


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        keys = [key for key, _ in pairs]
        owner = f" in the entry with code {found['code']!r}" if "code" in found else ""
        raise ProblemError(f"the key {max(keys, key=keys.count)!r} is given twice{owner}")
    return found


def _wrong(value: Any, place: str, wanted: str) -> ProblemError:
    shown = json.dumps(value, default=str)
    return ProblemError(f"{place or 'the file'}: must be {wanted}, not {shown[:40]}{'...' * (len(shown) > 40)}")


def _whole(value: Any, place: str) -> int:
    if type(value) is int or (type(value) is float and value.is_integer()):
        return int(value)
    raise _wrong(value, place, "a whole number")


def _number(value: Any, place: str) -> float:
    if type(value) is int or type(value) is float:
        return value
    raise _wrong(value, place, "a number")


def _text(value: Any, place: str) -> str:
    if isinstance(value, str) and value.strip() and (value.isascii() or not re.search("[\ud800-\udfff]", value)):
        return value
    raise _wrong(value, place, "some text in quotes")


def _flag(value: Any, place: str) -> bool:
    if isinstance(value, bool):
        return value
    raise _wrong(value, place, "true or false")


def _date(value: Any, place: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise _wrong(value, place, "a real date written like 2027-01-31") from None


def _list(read: _Reader[_T]) -> _Reader[tuple[_T, ...]]:
    def read_list(value: Any, place: str) -> tuple[_T, ...]:
        if not isinstance(value, list | tuple):
            raise _wrong(value, place, "a list")
        return tuple(read(item, f"{place}[{index}]") for index, item in enumerate(value))

    return read_list


def _dates(value: Any, place: str) -> frozenset[datetime.date]:
    return frozenset(_list(_date)(value, place))


def _on_days(value: Any, place: str) -> int | tuple[int, ...]:
    return _list(_whole)(value, place) if isinstance(value, list) else _whole(value, place)


def _fields(
    value: Any, place: str, required: Mapping[str, _Reader[Any]], optional: Mapping[str, _Reader[Any]]
) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise _wrong(value, place, "an object")
    if isinstance(value.get("code"), str):
        place = f"{place} ({value['code']})"
    prefix = f"{place}: " if place else ""
    found = {}
    for key, item in value.items():
        if key in required:
            found[key] = required[key](item, prefix + key)
        elif key in optional:
            if item is not None:
                found[key] = optional[key](item, prefix + key)
        elif near := difflib.get_close_matches(key.lower(), {*required, *optional} - value.keys(), 1, 0.85):
            raise ProblemError(f"{prefix}unknown key {key!r}; did you mean {near[0]!r}?")
    for key in required:
        if key not in found:
            raise ProblemError(f"{prefix}the key {key!r} is missing")
    return found


def _record(build: Callable[..., _T], required: Mapping[str, _Reader[Any]], **optional: _Reader[Any]) -> _Reader[_T]:
    return lambda value, place: build(**_fields(value, place, required, optional))


def _pin(value: Any, place: str) -> Pin:
    found = _fields(value, place, {"date": _date}, {"shift": _whole, "station": _text, "role": _text, "off": _flag})
    if found.pop("off", False) == ("shift" in found):
        raise ProblemError(f'{place}: the pin of {found["date"]} needs either a shift or "off": true')
    return Pin(**found)


_POST = _record(Post, {"role": _text, "shifts": _list(_whole), "fine": _whole}, count=_whole, closed=_dates)
_EMPLOYEE = _record(
    Employee,
    {"code": _text, "stations": _list(_text), "shifts": _list(_whole), "off_days": _list(_text)},
    roles=_list(_text),
    on_days=_on_days,
    barred_shifts=_list(_whole),
    leave=_dates,
    days_worked_before=_whole,
    night_before=_flag,
    pins=_list(_pin),
    days_worked_after=_whole,
    morning_after=_flag,
    group=_text,
    carried_regret=_whole,
)
_PROBLEM_KEYS: dict[str, _Reader[Any]] = {
    "format": _whole,
    "start": _date,
    "weeks": _whole,
    "unlisted_station_penalty": _whole,
    "standby_penalty": _whole,
    "stations": _list(_record(Station, {"code": _text, "posts": _list(_POST)})),
    "employees": _list(_EMPLOYEE),
}
_PROBLEM_OPTIONS: dict[str, _Reader[Any]] = {
    "weights": _record(Weights, {}, station=_whole, shift=_whole, off_day=_whole),
    "standby_targets": _list(_record(StandbyTarget, {"role": _text, "shift": _whole, "count": _whole}, date=_date)),
    "baseline": _list(_record(Duty, {"employee": _text, "date": _date, "shift": _whole}, station=_text, role=_text)),
    "fairness": _number,
    "regret_ceilings": _list(_record(RegretCeiling, {"group": _text, "regret": _whole})),
    "fewest_staff": _flag,
}
_ALWAYS_WRITTEN = {*_PROBLEM_KEYS, "shifts", "off_days", "count", "station", "role"}


def to_json(value: Any) -> Any:
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, tuple | list | frozenset):
        return [to_json(item) for item in (sorted(value) if isinstance(value, frozenset) else value)]
    if isinstance(value, Pin) and value.shift is None:
        return {"date": value.date.isoformat(), "off": True}
    return {
        field.name: to_json(item)
        for field in dataclasses.fields(value)
        if (item := getattr(value, field.name)) != field.default or field.name in _ALWAYS_WRITTEN
    }
