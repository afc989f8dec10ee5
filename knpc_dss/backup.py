"""A whole company in one file that any supported database can take back.

The file is gzipped JSON, one value a line: a header, then for each table an object naming it and an array for each
row. Tables are found from the installed models, so a new one is included without a change here.
"""

import base64
import gzip
import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from typing import IO, Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.management.color import no_style
from django.db import IntegrityError, connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.db.models import Field, Model
from django.utils import timezone

from scheduling.models import Period, Worker
from workforce.models import Employee, Station, User

_FORMAT = "knpc-dss backup 1"
# Django fills its own tables when it migrates, and sessions do not outlive the secret key that signed them.
_NOT_THE_COMPANYS = {"auth", "contenttypes", "sessions"}


class BackupError(Exception):
    pass


def write_backup(target: IO[bytes]) -> int:
    """Safe while the product is in use: it reads one consistent state. Returns the number of rows."""
    rows = 0
    with _one_view(), gzip.open(target, "wt", encoding="ascii", compresslevel=6) as file:
        header = {"format": _FORMAT, "version": version("knpc-dss"), "made": timezone.now(), "schema": _schema()}
        print(json.dumps(header, default=_encode), file=file)
        for model in _models():
            columns = [field.attname for field in _fields(model)]
            print(json.dumps({"table": model._meta.db_table, "columns": columns}), file=file)
            for row in model._base_manager.order_by("pk").values_list(*columns).iterator(chunk_size=100):
                print(json.dumps(row, default=_encode, separators=(",", ":")), file=file)
                rows += 1
        print(json.dumps({"rows": rows}), file=file)
    return rows


def restore_backup(source: IO[bytes], *, replace: bool) -> int:
    """All or nothing. Returns the number of rows."""
    try:
        with gzip.open(source, "rt", encoding="ascii") as file, transaction.atomic():
            lines = map(json.loads, file)
            _check_header(next(lines, None))
            if not replace and any(model.objects.exists() for model in (User, Station, Employee, Period)):
                raise BackupError("there is already a company here; add --replace to overwrite it")
            _empty_tables()
            rows = _load_tables(lines)
            connection.check_constraints()
            with connection.cursor() as cursor:
                for statement in connection.ops.sequence_reset_sql(no_style(), _models()):
                    cursor.execute(statement)
    except (gzip.BadGzipFile, zlib.error, EOFError, ValueError, KeyError, ValidationError, IntegrityError) as error:
        raise BackupError(f"it is not a backup, or it is damaged ({error})") from error
    return rows


def is_backup(source: IO[bytes]) -> bool:
    try:
        with gzip.open(source) as file:
            return _FORMAT.encode() in file.readline(100)
    except (gzip.BadGzipFile, zlib.error, EOFError):
        return False


def _models() -> list[type[Model]]:
    return [
        model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label not in _NOT_THE_COMPANYS and not model._meta.proxy and model is not Worker
    ]


def _fields(model: type[Model]) -> list["Field[Any, Any]"]:
    return list(model._meta.local_concrete_fields)


def _schema() -> list[str]:
    leaves = MigrationLoader(None).graph.leaf_nodes()
    return sorted(f"{app}.{name}" for app, name in leaves if app not in _NOT_THE_COMPANYS)


def _encode(value: object) -> str:
    """The text that the field's `to_python` reads back. Django's own encoder would drop the microseconds."""
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


@contextmanager
def _one_view() -> Iterator[None]:
    """A read-only transaction. `atomic` would take SQLite's write lock and hold up the pages."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _check_header(header: Any) -> None:
    if not isinstance(header, dict) or header.get("format") != _FORMAT:
        raise BackupError("it is not a backup made by knpc-dss")
    if header["schema"] != _schema():
        raise BackupError(
            f"it was made by knpc-dss {header['version']}, whose tables differ from this version's;"
            " restore it with that version, then upgrade"
        )


def _empty_tables() -> None:
    # Sessions go too: their user ids would belong to other people.
    tables = [model._meta.db_table for model in (*_models(), apps.get_model("sessions.Session"))]
    with connection.cursor() as cursor:
        for table in tables:
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(table)}")


def _load_tables(lines: Iterator[Any]) -> int:
    """By SQL, because saving models would run their defaults and signals. Foreign keys are checked at the end."""
    models = {model._meta.db_table: model for model in _models()}
    quote, rows = connection.ops.quote_name, 0
    statement = ""
    fields: list[Field[Any, Any]] = []
    with connection.cursor() as cursor:
        for line in lines:
            if isinstance(line, list) and fields:
                values = zip(fields, line, strict=True)
                cursor.execute(
                    statement, [field.get_db_prep_save(field.to_python(v), connection) for field, v in values]
                )
                rows += 1
            elif line == {"rows": rows} and next(lines, None) is None:
                return rows
            elif isinstance(line, dict) and "table" in line:
                by_name = {field.attname: field for field in _fields(models[line["table"]])}
                fields = [by_name[name] for name in line["columns"]]
                columns, marks = (
                    ", ".join(quote(str(field.column)) for field in fields),
                    ", ".join(["%s"] * len(fields)),
                )
                statement = f"INSERT INTO {quote(line['table'])} ({columns}) VALUES ({marks})"
            else:
                break
    raise EOFError("rows are missing")
