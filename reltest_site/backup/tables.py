"""One table into an archive and out again, a few megabytes at a time, alike on any database."""

import hashlib
import json
from collections.abc import Callable, Iterator
from typing import Any
from zipfile import ZipFile

from django.db import connection
from django.db.models import Field, Model

from campaigns.audit.bulk import insert_rows, rows_per_batch
from campaigns.audit.rows import raw_column
from plans.text import InputError
from reltest_site.backup.archive import TableManifest

PART_BYTES = 4 * 2**20
# JSON holds these as they are. Any other value travels as the text that its field reads back.
PLAIN_TYPES = ("AutoField", "IntegerField", "FloatField", "BooleanField", "CharField", "TextField")


def write_table(archive: ZipFile, model: type[Model]) -> TableManifest:
    fields = _fields(model)
    table = TableManifest(columns=list(fields), rows=0, parts=[])
    rows = model._base_manager.order_by("pk").values_list(
        *(raw_column(model, field.attname) for field in fields.values())
    )
    encoder = json.JSONEncoder(separators=(",", ":"), default=lambda value: _text(archive, value))
    for lines in _parts(map(encoder.encode, rows.iterator(rows_per_batch(model)))):
        table["rows"] += len(lines)
        table["parts"].append(f"tables/{model._meta.label_lower}/{len(table['parts'])}.jsonl")
        archive.writestr(table["parts"][-1], "\n".join(lines))
    return table


def load_table(archive: ZipFile, model: type[Model], table: TableManifest) -> None:
    fields, label = _fields(model), model._meta.label_lower
    if set(fields) != set(table["columns"]):
        raise InputError(f"the backup's columns of {label} are not those of its migrations.")
    insert_rows(model, table["columns"], _stored_rows(archive, table, fields))
    if model._base_manager.count() != table["rows"]:
        raise InputError(f"the backup does not hold the {table['rows']} rows of {label}.")


def _fields(model: type[Model]) -> dict[str, Field]:
    return {str(field.column): field for field in model._meta.local_concrete_fields}


def _text(archive: ZipFile, value: object) -> str:
    if not isinstance(value, bytes | memoryview):
        return str(value)
    name = f"files/{hashlib.sha256(value).hexdigest()}"
    if name not in archive.NameToInfo:
        archive.writestr(name, value)
    return name


def _parts(lines: Iterator[str]) -> Iterator[list[str]]:
    part, size = [], 0
    for line in lines:
        part.append(line)
        size += len(line)
        if size >= PART_BYTES:
            yield part
            part, size = [], 0
    if part:
        yield part


def _stored_rows(
    archive: ZipFile, table: TableManifest, fields: dict[str, Field]
) -> Iterator[list[Any]]:
    readers = [_reader(archive, fields[column]) for column in table["columns"]]
    special = [(index, read) for index, read in enumerate(readers) if read]
    for part in table["parts"]:
        for line in archive.read(part).decode().split("\n"):
            row = json.loads(line)
            for index, read in special:
                if row[index] is not None:
                    row[index] = read(row[index])
            yield row


def _reader(archive: ZipFile, field: Any) -> Callable[[Any], Any] | None:
    """What turns the archive's value into the database's, or None if they are the same."""
    if field.is_relation:
        return _reader(archive, field.target_field)
    kind = field.get_internal_type()
    if kind.endswith(PLAIN_TYPES):
        return None
    if kind == "BinaryField":
        return archive.read
    if kind == "JSONField":
        return json.dumps
    return lambda text: field.get_db_prep_save(field.to_python(text), connection)
