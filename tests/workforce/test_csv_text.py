import csv
import io
from datetime import date

from hypothesis import given, settings
from hypothesis import strategies as st

from workforce.csv_text import csv_bytes, unguard


def test_formulas_stay_text_and_numbers_stay_numbers():
    written = csv_bytes([["=1+1", "@x", -3, date(2027, 1, 2), None, "علي"]])
    assert written == "\ufeff'=1+1,'@x,-3,2027-01-02,,علي\r\n".encode()


@settings(derandomize=True, max_examples=100, database=None, deadline=None)
@given(st.lists(st.text("'=+-@\t\n\",aع "), min_size=2, max_size=4))
def test_any_text_reads_back_unchanged(row):
    [cells] = csv.reader(io.StringIO(csv_bytes([row]).decode("utf-8-sig"), newline=""))
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)
    assert [unguard(cell) for cell in cells] == row
