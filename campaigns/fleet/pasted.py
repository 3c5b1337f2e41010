"""Items pasted from a spreadsheet: serial numbers, perhaps with more columns and a header row."""

import csv
import io
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from importing.findings import shortened
from importing.options import Role
from importing.values.item_details import (
    ItemDetails,
    ItemStatus,
    attribute_name,
    is_site_header,
    is_status_header,
    status_of,
)
from importing.values.words import plain, word_set
from plans.text import InputError

_HEADERS = {
    Role.ITEM: word_set(
        "serial serials serial-number serial-numbers serial-no serial-nr sn s-n item items name id "
        "item-id asset asset-id asset-tag unit-id equipment device numero-de-serie n-de-serie "
        "no-de-serie numeros-de-serie serie dispositif seriennummer"
    ),
    Role.QUANTITY: word_set("quantity qty units quantite unites"),
    Role.DESCRIPTION: word_set("description"),
}


class ListedItem(NamedTuple):
    name: str
    quantity: int | None = None  # None: one unit, or as many as it has
    description: str = ""
    details: ItemDetails = ItemDetails()


def read_pasted(text: str) -> list[ListedItem]:
    """Only tabs divide columns, as a serial number may hold a comma or a space."""
    rows = _rows(text)
    if not rows:
        return []
    columns = [at for at in range(max(map(len, rows.values()))) if _any_in(rows, at)]
    rows = {n: [row[at] if at < len(row) else "" for at in columns] for n, row in rows.items()}
    first = min(rows)
    if _is_header(rows[first], rows[max(rows)]):
        headers = rows.pop(first)
        roles = _roles(headers)
    else:
        headers, roles = [""] * len(columns), _roles_without_header(list(rows.values()))
    return [_item(line, row, roles, headers) for line, row in rows.items()]


def _rows(text: str) -> dict[int, list[str]]:
    """By the number of their line. A spreadsheet quotes a cell that holds a line break."""
    quoting: Any = csv.QUOTE_MINIMAL if "\t" in text else csv.QUOTE_NONE
    reader = csv.reader(io.StringIO(text, newline=""), "excel-tab", quoting=quoting, strict=True)
    try:
        rows = [(reader.line_num, [" ".join(cell.split()) for cell in row]) for row in reader]
    except csv.Error:
        message = _("Line %d cannot be read. Check its quotation marks.") % reader.line_num
        raise InputError(message) from None
    return {line: row for line, row in rows if any(row)}


def _any_in(rows: dict[int, list[str]], column: int) -> bool:
    return any(column < len(row) and row[column] for row in rows.values())


def _is_header(first: Sequence[str], last: Sequence[str]) -> bool:
    """A site may well be called Depot, but few headers have digits, as most serial numbers do."""
    if _has_digit(first[0]):
        return False
    if any(plain(cell) in _HEADERS[Role.ITEM] for cell in first):
        return True
    is_named = any(is_site_header(cell) or is_status_header(cell) for cell in first[1:])
    return is_named and _has_digit(last[0])


def _has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def _roles(headers: Sequence[str]) -> list[Role]:
    roles: list[Role] = []
    for header in headers:
        role = next((r for r, words in _HEADERS.items() if plain(header) in words), Role.ATTRIBUTE)
        role = Role.SITE if is_site_header(header) else role
        role = Role.ITEM_STATUS if is_status_header(header) else role
        roles.append(Role.ATTRIBUTE if role in roles else role)
    if Role.ITEM not in roles:
        roles[0] = Role.ITEM
    names = [attribute_name(header).casefold() for header in headers]
    if "" in names or len(set(names)) < len(names):
        raise InputError(_("In the first row, give each column a name of its own."))
    return roles


def _roles_without_header(rows: Sequence[Sequence[str]]) -> list[Role]:
    roles = [Role.ITEM]
    for column in list(zip(*rows, strict=True))[1:]:
        role = Role.ITEM_STATUS if all(map(status_of, filter(None, column))) else Role.SITE
        if role in roles:
            raise InputError(
                _(
                    "There are more columns than a serial number, a site and a status. Add a first "
                    "row that names them, such as: Serial number, Site, Firmware."
                )
            )
        roles.append(role)
    return roles


def _item(line: int, row: list[str], roles: list[Role], headers: list[str]) -> ListedItem:
    cells = dict(zip(roles, row, strict=True))
    if not cells[Role.ITEM]:
        raise InputError(_("Line %d has no serial number.") % line)
    attributes = {
        attribute_name(header): cell
        for header, role, cell in zip(headers, roles, row, strict=True)
        if role == Role.ATTRIBUTE and cell
    }
    status = _status(line, cells.get(Role.ITEM_STATUS, ""))
    details = ItemDetails(cells.get(Role.SITE) or None, attributes, status)
    units = cells.get(Role.QUANTITY, "").replace(" ", "")
    if units and not (units.isdecimal() and len(units) < 12):
        raise InputError(_("On line %d, give the number of units in digits alone.") % line)
    quantity = int(units) if units else None
    return ListedItem(cells[Role.ITEM], quantity, cells.get(Role.DESCRIPTION, ""), details)


def _status(line: int, word: str) -> ItemStatus | None:
    if word and not status_of(word):
        message = _(
            "On line %(line)d, the status “%(word)s” is not known. Write “in service”, “spare” or "
            "“retired”, or give the column another name."
        )
        raise InputError(message % {"line": line, "word": shortened(word)})
    return status_of(word)
