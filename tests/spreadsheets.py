"""Small files for the tests of importing."""

import io

import openpyxl

from preferences.sheets import KINDS
from workforce.sheets.importing import export_table, import_table
from workforce.sheets.tables import Choices


def workbook(rows, edit=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    if edit:
        edit(book.active)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def bring_in(kind, content, **choices):
    return import_table(KINDS[kind], content.encode() if isinstance(content, str) else content, Choices(**choices))


def faults_of(kind, content, **choices):
    return [str(fault) for fault in bring_in(kind, content, **choices).faults]


def exported(kind):
    """The lines below the header."""
    return export_table(KINDS[kind]).decode("utf-8-sig").splitlines()[1:]
