"""The words that people write in a cell for a shift, a role, a weekday or yes and no."""

import re
from collections.abc import Iterable, Mapping
from typing import Generic, TypeVar

from django.utils.translation import get_language_bidi, gettext_lazy
from django.utils.translation import gettext as _

from workforce.sheets.directory import with_suggestion
from workforce.terms import Role, Weekday
from workforce.typed import WEEKDAY_SPELLINGS, UnreadableError, clean_digits, match_key

T = TypeVar("T")

_LABELS = {
    **dict(Role.choices),
    **dict(Weekday.choices),
    "self": gettext_lazy("Self-service"),
    "full": gettext_lazy("Full-service"),
    "leave": gettext_lazy("Leave"),
    "absence": gettext_lazy("Absence"),
    "yes": gettext_lazy("yes"),
    "no": gettext_lazy("No"),
}


def word_for(keyword: str) -> str:
    """What the reader would write in a cell for one of the file format's keywords, which are English."""
    return str(_LABELS.get(keyword, keyword)) if get_language_bidi() else keyword


def _key(text: str) -> str:
    """A number is known by its value, however it is written. Punctuation counts only between digits: 1-3 is not 13."""
    typed = clean_digits(text)
    if re.fullmatch(r"[0-9]{1,9}([.,]0+|(\.[0-9]+)?[eE]\+[0-9]{1,2})?", typed):
        return f"{float(typed.replace(',', '.')):g}"
    return typed if re.fullmatch(r"[-0-9.]+", typed) else match_key(typed)


class Words(Generic[T]):
    def __init__(self, spellings: Mapping[T, str]) -> None:
        """Each meaning's spellings are separated by commas. Messages offer the first."""
        self._offered = [words.split(",")[0] for words in spellings.values()]
        pairs = [(word.strip(), meaning) for meaning, words in spellings.items() for word in words.split(",")]
        self._meanings = {_key(word): meaning for word, meaning in pairs}
        self._shown = {_key(word): word for word, _meaning in pairs if len(word) > 2}

    def get(self, text: str) -> T | None:
        return self._meanings.get(_key(text))

    def read(self, text: str) -> T:
        if (meaning := self.get(text)) is not None:
            return meaning
        offered = _(", ").join(map(word_for, self._offered))
        message = _("“%(name)s” is not one of: %(keys)s.") % {"name": text, "keys": offered}
        raise UnreadableError(with_suggestion(message, text, self._shown))


SHIFTS = Words(
    {
        1: "1, morning, mornings, m, morning shift, shift 1, first, 06:00-14:00, 6:00-14:00,"
        "ص, صباح, صباحا, صباحي, صباحية, الصباح, الصباحية, الأولى",
        2: "2, evening, evenings, afternoon, afternoons, e, a, evening shift, afternoon shift, shift 2, second,"
        "14:00-22:00, م, مساء, مسائي, مسائية, المساء, المسائية, عصر, العصر, الثانية",
        3: "3, night, nights, n, night shift, shift 3, third, 22:00-06:00, 22:00-6:00,"
        "ل, ليل, ليلا, ليلي, ليلية, الليل, الليلية, الثالثة",
    }
)
ROLES = Words(
    {
        "cashier": "cashier, cashiers, كاشير, أمين صندوق, أمين الصندوق, أمينة صندوق, محصل, صراف",
        "supervisor": "supervisor, supervisors, sup, مشرف, مشرفة, المشرف, مراقب",
    }
)
WEEKDAYS = Words(
    {
        key: ",".join(f"{name}, يوم {name}" for name, number in WEEKDAY_SPELLINGS.items() if number == weekday)
        for weekday, key in enumerate(("mon", "tue", "wed", "thu", "fri", "sat", "sun"))
    }
)
YES_OR_NO = Words({True: "yes, y, true, 1, x, نعم", False: "no, n, false, 0, لا"})
_SHIFT_SETS = Words(
    {(): "none, no, 0, -, لا, لا يوجد, بدون", (1, 2, 3): "all, 1-3, 123, الكل", (1, 2): "1-2", (2, 3): "2-3"}
)


def read_shifts(text: str) -> list[int]:
    """Several shifts in one cell: "1 2", "1,3", "morning and night", "all"."""
    if re.fullmatch(r"[–—]+", text):
        return []
    typed = clean_digits(text).replace("–", "-")
    if (whole := _SHIFT_SETS.get(re.sub(r" ?- ?", "-", typed))) is not None:
        return list(whole)
    if shift := SHIFTS.get(typed):
        return [shift]
    # Where the decimal sign is a comma, Excel takes 1,2 for the number 1.2.
    words = re.split(r"[\s,;؛.+&/|\[\]]+", typed)
    return sorted({SHIFTS.read(word.removeprefix("و")) for word in words if word.lower() not in ("", "and", "و")})


def shifts_text(shifts: Iterable[int]) -> str:
    return " ".join(map(str, sorted(shifts)))
