"""A program that turns a workbook on standard input into JSON on standard output.

Calamine holds a sheet as a dense rectangle, which one stray cell can blow up to gigabytes, and aborts its process
when memory runs out. So it runs here, under a memory limit, and never in the web server. Nothing of
Django or of this project is imported, to keep the start quick.
"""

import contextlib
import io
import json
import re
import sys
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from enum import IntEnum
from xml.etree import ElementTree
from zipfile import ZipFile, is_zipfile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

if sys.platform == "linux":
    import resource

Cell = tuple[int, int]
_MEMORY = 1024**3
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_ODS_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


class Refusal(IntEnum):
    """Exit codes."""

    PASSWORD = 10
    ROWS = 11
    CELLS = 12


def _text(value: object) -> str:
    if isinstance(value, float):
        return format(Decimal(f"{value:.15g}"), "f")
    if isinstance(value, date):
        return value.isoformat()[:10]
    return str(value)


def _xlsx_shown(archive: ZipFile, sheet_name: str) -> Iterator[tuple[Cell, str]]:
    """What Excel shows and calamine drops: the zeros of a format such as 000, errors, formulas never calculated."""

    def part(name: str) -> ElementTree.Element:
        return ElementTree.fromstring(archive.read(name) if name in archive.namelist() else "<none/>")

    styles = part("xl/styles.xml")
    codes = {form.get("numFmtId"): form.get("formatCode", "") for form in styles.iterfind("{*}numFmts/*")}
    formats = [codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/*")]
    padded = {
        str(style): found
        for style, code in enumerate(formats)
        if (found := re.fullmatch(r'((?:"[A-Za-z-]+"|\\[A-Za-z-])*)(00+)', code))
    }
    [sheet] = (sheet for sheet in part("xl/workbook.xml").iterfind("{*}sheets/*") if sheet.get("name") == sheet_name)
    [link] = (value for key, value in sheet.items() if key.endswith("}id"))
    [target] = (rel.attrib["Target"] for rel in part("xl/_rels/workbook.xml.rels") if rel.get("Id") == link)
    xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    if not padded and not re.search(rb't="e"|[<:]f[ >]', xml):
        return
    for _event, cell in ElementTree.iterparse(io.BytesIO(xml)):
        if cell.tag.endswith("}row"):
            cell.clear()
        elif cell.tag.endswith("}c") and (place := re.fullmatch("([A-Z]+)([0-9]+)", cell.get("r", ""))):
            column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(place[1])))
            at, value, kind = (int(place[2]) - 1, column - 1), cell.findtext("{*}v", ""), cell.get("t", "n")
            if kind == "e":
                yield at, value
            elif kind == "n" and not value and cell.find("{*}f") is not None:
                yield at, "#FORMULA!"
            elif kind == "n" and value.isdigit() and (form := padded.get(cell.get("s", ""))):
                yield at, re.sub(r'["\\]', "", form[1]) + value.zfill(len(form[2]))


def _ods_cells(content: ElementTree.Element, sheet_name: str) -> Iterator[tuple[Cell, ElementTree.Element]]:
    [table] = (table for table in content.iter(f"{_ODS}table") if table.get(f"{_ODS}name") == sheet_name)
    top = 0
    for row in table.iter(f"{_ODS}table-row"):
        left = 0
        for cell in row:
            yield (top, left), cell
            left += int(cell.get(f"{_ODS}number-columns-repeated", 1))
        top += int(row.get(f"{_ODS}number-rows-repeated", 1))


def _ods_dropped(content: ElementTree.Element, sheet_name: str) -> tuple[dict[Cell, str], list[tuple[Cell, Cell]]]:
    """The shown zeros and errors, and the merged ranges, which calamine does not give for this format."""
    shown, merged = {}, []
    for (top, left), cell in _ods_cells(content, sheet_name):
        text = cell.findtext("{*}p", "")
        if re.fullmatch("0[0-9]+", text) or cell.get(_ODS_TYPE) == "error":
            shown[top, left] = text
        height, width = (int(cell.get(f"{_ODS}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if height * width > 1:
            merged.append(((top, left), (top + height - 1, left + width - 1)))
    return shown, merged


def _sheets(data: bytes, max_rows: int, max_cells: int) -> Iterator[tuple[str, list[list[str]], list[int]]]:
    """Each visible sheet's name, its cells with merged ones filled in, and the rows that are one merged cell."""
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    archive = ZipFile(io.BytesIO(data)) if data.startswith(b"PK") and is_zipfile(io.BytesIO(data)) else None
    parts = archive.namelist() if archive else []
    content = ElementTree.fromstring(archive.read("content.xml")) if archive and "content.xml" in parts else None
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible != SheetVisibleEnum.Visible:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        height, width = (last + 1 for last in sheet.end or (-1, -1))
        max_cells -= height * width
        if height > max_rows or max_cells < 0:
            sys.exit(Refusal.ROWS if height > max_rows else Refusal.CELLS)
        rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        shown: dict[Cell, str] = {}
        merged = sheet.merged_cell_ranges or []
        if content is not None:
            shown, merged = _ods_dropped(content, about.name)
        elif archive and "xl/workbook.xml" in parts:
            shown = dict(_xlsx_shown(archive, about.name))
        for (top, left), text in shown.items():
            if top < len(rows) and left < width:
                rows[top][left] = text
        yield about.name, rows, _fill_merged(rows, merged)


def _fill_merged(rows: list[list[str]], merged: list[tuple[Cell, Cell]]) -> list[int]:
    captions = []
    for (top, left), (bottom, right) in merged:
        if top >= len(rows) or left >= len(rows[top]):
            continue
        text = rows[top][left]
        for index, row in enumerate(rows[top : bottom + 1], top):
            row[left : right + 1] = [text] * len(row[left : right + 1])
            if right > left and not any(row[:left] + row[right + 1 :]):
                captions.append(index)
    return captions


def main() -> None:
    if sys.platform == "linux":
        # A stricter limit may be in force already.
        with contextlib.suppress(ValueError):
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        sys.stdout.write(json.dumps(list(_sheets(sys.stdin.buffer.read(), int(sys.argv[1]), int(sys.argv[2])))))
    except PasswordError:
        sys.exit(Refusal.PASSWORD)
    except MemoryError:
        sys.exit(Refusal.CELLS)


if __name__ == "__main__":
    main()
