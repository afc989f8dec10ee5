import io
import re
import unicodedata

import pypdf
import pytest

from scheduling.exports.downloads import export_roster
from tests.factories import make_network, make_period, make_roster
from tests.sample_roster import make_sample


def pages(roster, kind, user, **options):
    return pypdf.PdfReader(io.BytesIO(export_roster(roster, kind, by=user, **options).data)).pages


def words(page):
    return " ".join(unicodedata.normalize("NFKC", page.extract_text()).split())


def test_each_station_has_a_wall_sheet_of_its_own(scheduler):
    north, south = map(words, pages(make_sample(), "wall-sheets", scheduler))
    assert (north.count("=SUM(A1)"), north.count("UNMANNED"), north.count("Closed")) == (3, 18, 0)
    assert (south.count("Sara Khan"), south.count("UNMANNED"), south.count("Closed")) == (5, 7, 3)
    assert "Ahmadi" in south


def test_every_employee_has_a_slip(scheduler):
    (text,) = map(words, pages(make_sample(), "slips", scheduler))
    counts = {word: text.count(word) for word in ("Version 1", "Standby", "Leave", "Overtime", "Off")}
    assert counts == {"Version 1": 3, "Standby": 1, "Leave": 1, "Overtime": 1, "Off": 5}


@pytest.mark.parametrize("kind", ["wall-sheets", "slips"])
@pytest.mark.parametrize("published", [True, False])
def test_every_page_of_a_long_period_is_marked(scheduler, kind, published):
    make_network(stations=1, employees=5)
    printed = pages(make_roster(make_period(weeks=13), published=published), kind, scheduler)
    assert len(printed) > 1
    for text in map(words, printed):
        assert "2 Jan 2027 – 2 Apr 2027" in text
        assert "Version 1" in text
        assert ("DRAFT" in text) != published


@pytest.mark.parametrize("kind", ["wall-sheets", "slips"])
def test_markup_in_a_name_is_printed_as_it_is(scheduler, kind):
    text = words(pages(make_sample(name='#panic("x") *$]'), kind, scheduler)[0])
    assert '#panic("x") *$]' in text


def test_arabic_letters_are_joined(scheduler):
    # One letter three times over has three shapes when joined (first, middle, last), and one when not.
    fonts = pages(make_sample(name="ههه"), "slips", scheduler, language="ar")[0]["/Resources"]["/Font"].values()
    glyph_maps = [font["/ToUnicode"].get_data() for font in fonts if "PlexSansArabic-Bold" in font["/BaseFont"]]
    assert sum(glyphs.count(b"<0647>") for glyphs in glyph_maps) >= 3


def test_a_document_set_in_parts_is_whole_and_in_order(scheduler, monkeypatch):
    monkeypatch.setattr("scheduling.exports.pdf._CELLS_A_PART", 12 * 7)
    stations, employees = make_network(stations=4, employees=25)
    roster = make_roster()
    for kind, pattern, rows in (("wall-sheets", r"Station (S\d+)", stations), ("slips", r"Employee (E\d+)", employees)):
        text = " ".join(map(words, pages(roster, kind, scheduler)))
        assert re.findall(pattern, text) == [row.code for row in rows]
