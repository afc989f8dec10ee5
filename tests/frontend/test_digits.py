"""Every field of every form takes Arabic-Indic digits."""

import re

import pytest
from django import forms
from django.core.exceptions import ValidationError

from frontend.fields import TextField
from tests.access.pages import clients_of, pages
from tests.access.table import make_world
from tests.factories import finish_run
from workforce.typed import clean_digits

ARABIC, PERSIAN = (str.maketrans("0123456789.", digits) for digits in ("٠١٢٣٤٥٦٧٨٩٫", "۰۱۲۳۴۵۶۷۸۹٫"))
SAMPLES = ("3", "25", "2.5", "2027-01-05", "E0001", "S001", "a1@example.com")


def typed_fields(response):
    """Passwords are compared exactly as typed."""
    contexts = response.context if isinstance(response.context, list) else filter(None, [response.context])
    for value in (value for context in contexts for value in context.flatten().values()):
        if isinstance(value, forms.BaseForm):
            for name, field in value.fields.items():
                if isinstance(field.widget, forms.TextInput | forms.NumberInput | forms.EmailInput | forms.Textarea):
                    yield (type(value).__name__, name), field


def cleaned(field, text):
    try:
        value = field.clean(text)
    except ValidationError:
        return None
    return clean_digits(value) if isinstance(field, TextField) else value  # Names and notes stay as typed.


@pytest.mark.django_db(transaction=True)
def test_a_field_reads_the_same_in_either_kind_of_digits():
    world, fields = make_world(), {}
    for _route, _visitor, address, response in pages(world, clients_of(world)):
        assert not re.search(r'<input[^>]*type="number"', response.text), address
        fields |= typed_fields(response)
    assert {("PeriodForm", "weeks"), ("RunForm", "time_limit"), ("StationForm", "fine")} <= fields.keys()
    faults = []
    for name, field in fields.items():
        valid = {text: value for text in SAMPLES if (value := cleaned(field, text)) is not None}
        assert valid, f"no sample suits {name}"
        for text, value in valid.items():
            for digits in (ARABIC, PERSIAN):
                typed = re.sub(r"\d+(\.\d+)?", lambda number, digits=digits: number[0].translate(digits), text)
                if cleaned(field, typed) != value:
                    faults.append((name, typed))
    assert faults == []


@pytest.mark.django_db(transaction=True)
def test_a_search_box_finds_the_same_in_either_kind_of_digits():
    world = make_world()
    finish_run(world.run)
    clients, searched = clients_of(world), 0
    for _route, visitor, address, response in pages(world, clients):
        if 'name="q"' in response.text:
            plain, arabic = (clients[visitor].get(address, {"q": text}).text for text in ("001", "٠٠١"))
            codes = [re.findall(r"\b[ES]\d{3,4}\b", text) for text in (plain, arabic)]
            assert codes[0] == codes[1], address
            searched += bool(codes[0])
    assert searched >= 5
