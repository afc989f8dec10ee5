from datetime import date
from decimal import Decimal

import pytest

from workforce.typed import (
    AmbiguousDateError,
    DateOrder,
    UnreadableError,
    clean_text,
    match_key,
    parse_date,
    parse_number,
    parse_whole_number,
    settled_date_order,
)


def test_marks_and_stray_spaces_go_but_the_spelling_stays():
    assert clean_text("\u200f Rene\u0301\xa0\n Ali\x00\u202c ") == "René Ali"
    assert clean_text("\x1b[32mAli\x1b[0m") == "Ali"
    assert clean_text("علی\u200cرضا") == "علی\u200cرضا"


@pytest.mark.parametrize(("one", "other"), [("Hire Date", "hire_date"), ("الأحمديّة ٢", "الاحمديه 2"), ("Café", "CAFE")])
def test_spellings_of_one_word_match(one, other):
    assert match_key(one) == match_key(other) != match_key("other")


@pytest.mark.parametrize(
    "text",
    ["5000", "5,000", "$5000", "٥٠٠٠", "٥٬٠٠٠ د.ك", "5 000", "KD 5,000.000", "5.000,00", "5000,0", "5E+03", "5'000"],
)
def test_five_thousand(text):
    assert parse_whole_number(text) == 5000


@pytest.mark.parametrize(("text", "number"), [("٠٫٥", "0.5"), ("0,125", "0.125"), ("-$3", "-3"), (".5", "0.5")])
def test_fractions_and_signs(text, number):
    assert parse_number(text) == Decimal(number)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("5.000", "could be 5 or 5000"), ("2.5", "whole"), ("", "not a number"), ("1 2", "not a"), ("9" * 99, "not a")],
)
def test_numbers_that_are_refused(text, cause):
    with pytest.raises(UnreadableError, match=cause):
        parse_whole_number(text)


@pytest.mark.parametrize(
    "text",
    [
        "2027-04-25",
        "2027/4/25",
        "20270425",
        "25/04/2027",
        "4/25/2027 12:00:00 AM",
        "2027-04-25T00:00:00+03:00",
        "25-Apr-27",
        "25.4.27",
        "Sunday, April 25th, 2027",
        "٢٥\u200f/٠٤\u200f/٢٠٢٧",
        "٢٥ ابريل ٢٠٢٧م",
    ],
)
def test_date_spellings(text):
    assert parse_date(text) == date(2027, 4, 25)


@pytest.mark.parametrize("text", ["31/02/2027", "April 2027", "25/04", "1448/10/18", "soon", ""])
def test_what_is_no_date(text):
    with pytest.raises(UnreadableError, match="not a date"):
        parse_date(text)


def test_an_ambiguous_date_needs_an_order():
    with pytest.raises(AmbiguousDateError, match="2027-04-03 or 2027-03-04"):
        parse_date("03/04/2027")
    assert parse_date("03/04/2027", DateOrder.MONTH_FIRST) == date(2027, 3, 4)
    assert parse_date("04/04/2027") == date(2027, 4, 4)


def test_other_dates_settle_the_order_unless_they_disagree():
    assert settled_date_order(["03/04/2027", "25/04/2027", "2027-01-02", "soon"]) == DateOrder.DAY_FIRST
    assert settled_date_order(["03/04/2027", "2027-04-25"]) is None
    assert settled_date_order(["25/04/2027", "04/25/2027"]) is None
