"""A register has one row for each item. Its other columns give sites, attributes and spares."""

from collections.abc import Iterable

import numpy as np

from importing.columns.clues import Clues, names_of
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile
from importing.columns.role_match import Rank
from importing.columns.vocabulary import ATTRIBUTE_WORDS, Concept
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Layout, Role
from importing.values.formula_escaping import unescape_formula
from importing.values.item_details import (
    MAX_ATTRIBUTE_NAME,
    MAX_ATTRIBUTE_VALUE,
    MAX_ATTRIBUTES,
    ItemDetails,
    ItemStatus,
    attribute_name,
    has_attribute_prefix,
    is_site_header,
    is_status_header,
    status_of,
)
from importing.values.words import is_blank, plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

DETAIL_ROLES = (Role.SITE, Role.ATTRIBUTE, Role.ITEM_STATUS)


def detail_role(profile: ColumnProfile) -> Role | None:
    """What a column plainly says about its items, if it cannot be a record of time or failures."""
    header, meaning = profile.column.header, profile.meaning
    if has_attribute_prefix(header):
        return Role.ATTRIBUTE
    if is_site_header(header):
        return Role.SITE
    if is_status_header(header):
        return Role.ITEM_STATUS if all(map(status_of, profile.words)) else None
    of_events = meaning.has(Concept.FAILURE, Concept.DOWN, Concept.UP, Concept.METER)
    is_named = not ATTRIBUTE_WORDS.isdisjoint(plain(header).split())
    return Role.ATTRIBUTE if is_named and not (of_events or meaning.unit) else None


def names_each_item_once(clues: Clues) -> bool:
    return bool(clues.found.of(Role.ITEM)) and np.bincount(clues.item_codes).max(initial=0) <= 1


def says_spare(profile: ColumnProfile) -> bool:
    return is_status_header(profile.column.header) and any(
        status_of(word) == ItemStatus.SPARE for word in profile.words
    )


def add_item_details(table: MappedTable) -> None:
    """Call it once the table is read, as the columns that it takes are then no longer unused."""
    mapping, records = table.mapping, table.records
    roles = {} if mapping.unnamed else _detail_columns(mapping)
    all_spare = mapping.layout == Layout.ITEMS and any(
        status_of(name) == ItemStatus.SPARE for name in names_of(mapping.table)
    )
    if not (roles or all_spare):
        return
    mapping.further |= roles
    _check_cells(roles)
    columns = [(role, attribute_name(p.column.header), _texts(p)) for p, role in roles.items()]
    spare = table.filled(False)
    for row, name in enumerate(_texts(mapping.columns[Role.ITEM], verbatim=True)):
        cells = ((role, header, texts[row]) for role, header, texts in columns if texts[row])
        details = _details(cells, ItemStatus.SPARE if all_spare else None)
        if name and details:
            spare[row] = details.status == ItemStatus.SPARE
            if details.status in (ItemStatus.SPARE, ItemStatus.RETIRED):
                records.item_number(name, int(table.origin[row]))  # It may have nothing else.
            serial = records.serial(name)
            records.details[serial] = records.details.get(serial, ItemDetails()).updated(details)
    if mapping.layout == Layout.PERIODS and spare.any():
        _keep_out_of_service(table, table.origin[spare])


def _detail_columns(mapping: ColumnMapping) -> dict[ColumnProfile, Role]:
    clues, is_list = mapping.clues, mapping.layout == Layout.ITEMS
    roles = {m.profile: m.role for m in clues.found.of(*DETAIL_ROLES) if m.rank == Rank.STATED}
    if not (is_list or (mapping.layout == Layout.PERIODS and names_each_item_once(clues))):
        return roles
    events = mapping.columns.get(Role.EVENT)
    for profile in filter(None, (*mapping.unused(), events)):
        role = Role.ITEM_STATUS if says_spare(profile) else detail_role(profile)
        if profile is events and role != Role.ITEM_STATUS:
            continue
        if role in roles.values() or (role is None and is_list):
            role = Role.ATTRIBUTE
        has_room = list(roles.values()).count(Role.ATTRIBUTE) < MAX_ATTRIBUTES
        if role and (role != Role.ATTRIBUTE or (has_room and _fits(profile))):
            roles.setdefault(profile, role)
    return roles


def _fits(profile: ColumnProfile) -> bool:
    longest = np.strings.str_len(profile.column.cells).max(initial=0)
    name = attribute_name(profile.column.header)
    return bool(0 < len(name) <= MAX_ATTRIBUTE_NAME and longest <= MAX_ATTRIBUTE_VALUE)


def _check_cells(roles: dict[ColumnProfile, Role]) -> None:
    for profile, role in roles.items():
        column = profile.column
        message = _("a site or an attribute has at most %(most)d characters.")
        too_long = np.strings.str_len(column.cells) > MAX_ATTRIBUTE_VALUE
        column.fault(too_long, message % {"most": MAX_ATTRIBUTE_VALUE})
        if role == Role.ITEM_STATUS:
            unknown = [word for word in profile.words if not status_of(word)]
            template = N_(
                "Rows whose status is not “in service”, “spare” or “retired”: %(count)d (first: "
                "%(place)s). Those items keep the status that they have."
            )
            column.warn(np.isin(column.cells, unknown), "unknown_item_status", template)


def _texts(profile: ColumnProfile, *, verbatim: bool = False) -> list[str]:
    verbatim |= has_attribute_prefix(profile.column.header)
    cells = profile.column.cells.tolist()
    return [unescape_formula(cell) if verbatim or not is_blank(cell) else "" for cell in cells]


def _details(cells: Iterable[tuple[Role, str, str]], status: ItemStatus | None) -> ItemDetails:
    site, attributes = None, {}
    for role, header, text in cells:
        if role == Role.SITE:
            site = text
        elif role == Role.ITEM_STATUS:
            status = status_of(text) or status
        else:
            attributes[header] = text
    return ItemDetails(site, attributes, status)


def _keep_out_of_service(table: MappedTable, origins: np.ndarray) -> None:
    """The date beside a spare is the day it was delivered, or last fitted."""
    records = table.records
    if not (records.periods and names_each_item_once(table.clues)):
        return
    periods = records.periods[-1]
    idle = np.isin(periods.origin, origins) & np.isnan(periods.end)
    records.warn_of_idle_items(periods.origin[idle])
    records.periods[-1] = periods.take(~idle)
    table.left_out[_("it is a spare")] = np.isin(table.origin, periods.origin[idle])
