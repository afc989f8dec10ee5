"""Text, numbers and dates as people type and paste them, in English and Arabic."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum

from django.utils.translation import gettext as _


class UnreadableError(ValueError):
    """A typed value that cannot be used. The message is translated and quotes the value."""


class AmbiguousDateError(UnreadableError):
    """A date such as 03/04/2027, read without a `DateOrder`."""


class DateOrder(StrEnum):
    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"
    YEAR_FIRST = "ymd"


# Joiners (U+200C, U+200D) are left out: inside a word they are part of its spelling.
_INVISIBLE = re.compile(
    r"\x1b\[[0-9;]*m|"
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ud800-\udfff]"
)
_DIGITS = str.maketrans(
    {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0xFF10) for digit in range(10)}
    | {"\u066b": ".", "\u066c": ",", "\u060c": ",", "\u2212": "-"}
)
# Letters that Arabic typists use for one another, and the stretching stroke.
_ARABIC_SPELLINGS = str.maketrans("\u0629\u0649\u06cc\u06a9\u0671", "\u0647\u064a\u064a\u0643\u0627", "\u0640")


def clean_text(text: str) -> str:
    """Drop direction marks and control characters, and make every run of spaces one space."""
    visible = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(visible.split()).strip(" \u200c\u200d")


def clean_digits(text: str) -> str:
    """`clean_text`, with Arabic-Indic digits and number signs turned into ASCII ones."""
    return clean_text(text).translate(_DIGITS)


def match_key(text: str) -> str:
    """What is left to compare once case, accents, spacing, punctuation and Arabic spelling habits are set aside."""
    letters = unicodedata.normalize("NFKD", text.translate(_DIGITS)).casefold().translate(_ARABIC_SPELLINGS)
    return "".join(filter(str.isalnum, letters))


_CURRENCY = r"(?:US\$|[$€£]|USD|KWD|K\.?D\.?|د\.? ?ك\.?|دينار|دولار)"
_AMOUNT = re.compile(
    rf"(-?) ?{_CURRENCY}? ?([-+]?) ?([0-9.,][0-9.,'\u2019 ]*?(?:e[-+]?[0-9]{{1,2}})?) ?{_CURRENCY}?", re.IGNORECASE
)
_PLAIN = re.compile(r"(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?", re.IGNORECASE)
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,'\u2019 ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_LONGEST_NUMBER = 40


def parse_number(text: str) -> Decimal:
    """Read 5000, 5,000, $5 000.00 or 0,5."""
    typed = clean_digits(text)
    if len(typed) <= _LONGEST_NUMBER and (amount := _AMOUNT.fullmatch(typed)):
        sign, digits = "-" if "-" in amount.group(1, 2) else "", amount[3]
        if grouped := _GROUPED.fullmatch(digits):
            # Dinars have three decimals, so 5.000 is as likely five as five thousand.
            if digits.count(".") == 1 and grouped[2] == "." and not grouped[3]:
                raise UnreadableError(
                    _("“%(value)s” could be %(small)s or %(large)s. Write the one that you mean.")
                    % {"value": typed, "small": digits.rstrip("0").rstrip("."), "large": digits.replace(".", "")}
                )
            return Decimal(f"{sign}{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
        if _PLAIN.fullmatch(digits):
            return Decimal(sign + digits.replace(",", "."))
    raise UnreadableError(_("“%(value)s” is not a number.") % {"value": typed})


def parse_whole_number(text: str) -> int:
    number = parse_number(text)
    if number != number.to_integral_value():
        raise UnreadableError(_("“%(value)s” is not a whole number.") % {"value": clean_text(text)})
    return int(number)


_MONTH_NAMES = (
    "january jan يناير كانون_الثاني",
    "february feb فبراير شباط",
    "march mar مارس آذار",
    "april apr أبريل نيسان",
    "may مايو أيار",
    "june jun يونيو يونيه حزيران",
    "july jul يوليو يوليه تموز",
    "august aug أغسطس آب",
    "september sep sept سبتمبر أيلول",
    "october oct أكتوبر تشرين_الأول",
    "november nov نوفمبر تشرين_الثاني",
    "december dec ديسمبر كانون_الأول",
)
_MONTHS = {match_key(name): month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_WEEKDAY_NAMES = (
    "monday mon mo الاثنين اثنين",
    "tuesday tue tues tu الثلاثاء ثلاثاء",
    "wednesday wed weds we الأربعاء أربعاء",
    "thursday thu thur thurs th الخميس خميس",
    "friday fri fr الجمعة جمعة",
    "saturday sat sa السبت سبت",
    "sunday sun su الأحد أحد",
)
WEEKDAY_SPELLINGS = {name: weekday for weekday, names in enumerate(_WEEKDAY_NAMES) for name in names.split()}
"""Each name of a weekday, with its number as `date.weekday` gives it."""

_FILLERS = {match_key(word) for word in (*WEEKDAY_SPELLINGS, "st", "nd", "rd", "th", "of", "م", "يوم")}
_TIME = re.compile(
    r"[T ][0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)? ?(?:[ap]m|ص|م)? ?(?:Z|UTC|[-+][0-9:]{2,5})?$", re.IGNORECASE
)
_YEARS = range(1940, 2100)
_LONGEST_DATE = 60


def _date_readings(text: str, order: DateOrder | None = None) -> dict[DateOrder | None, date]:
    """Every real date that the text could be, by the order that it takes; `None` when the spelling fixes the order."""
    typed = _TIME.sub("", clean_digits(text)) if len(text) <= _LONGEST_DATE else ""
    numbers = re.findall("[0-9]+", typed)
    word = "".join(key for key in map(match_key, re.findall(r"[^\W\d_]+", typed)) if key not in _FILLERS)
    parts: dict[DateOrder | None, tuple[str, str, str]] = {}
    if word in _MONTHS and len(numbers) == 2:
        year, day = numbers if len(numbers[0]) == 4 else reversed(numbers)
        parts[None] = (year, str(_MONTHS[word]), day)
    elif not word and [len(number) for number in numbers] == [8]:
        parts[None] = (numbers[0][:4], numbers[0][4:6], numbers[0][6:])
    elif not word and len(numbers) == 3:
        first, second, third = numbers
        if len(first) == 4:
            parts[None] = (first, second, third)
        else:
            parts = {DateOrder.DAY_FIRST: (third, second, first), DateOrder.MONTH_FIRST: (third, first, second)}
            # Nobody here writes 27/04/25 for 2027 unless they say so.
            if order == DateOrder.YEAR_FIRST:
                parts[DateOrder.YEAR_FIRST] = (first, second, third)
    return {taken: day for taken, ymd in parts.items() if (day := _real_date(*ymd))}


def _real_date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 60 else 1900)
    try:
        return date(full_year, int(month), int(day)) if full_year in _YEARS else None
    except ValueError:
        return None


def parse_date(text: str, order: DateOrder | None = None) -> date:
    """Read 2027-04-03, 3 April 2027 or 25/04/2027. It takes an `order` to read 03/04/2027."""
    readings = _date_readings(text, order)
    if None in readings:
        return readings[None]
    value = clean_digits(text)
    if order in readings:
        return readings[order]
    if not readings:
        raise UnreadableError(_("“%(value)s” is not a date. Write it like 2027-04-25.") % {"value": value})
    if order:
        raise UnreadableError(
            _("“%(value)s” does not fit the order of day and month of the other dates. Write it like 2027-04-25.")
            % {"value": value}
        )
    first, *others = dict.fromkeys(readings.values())
    if others:
        raise AmbiguousDateError(
            _("“%(value)s” could be %(first)s or %(second)s.")
            % {"value": value, "first": first.isoformat(), "second": others[0].isoformat()}
        )
    return first


def settled_date_order(texts: Iterable[str]) -> DateOrder | None:
    """The one order that fits all these dates, if there is just one."""
    orders = set(DateOrder)
    for readings in map(_date_readings, set(texts)):
        if readings and None not in readings:
            orders.intersection_update(readings)
    return orders.pop() if len(orders) == 1 else None
