"""A list of items, with the size of each batch and what else is known of them."""

import numpy as np

from importing.columns.clues import Clues
from importing.columns.layout import Fit
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.missing_failures import reads_like_trouble
from importing.layouts.records.registers import DETAIL_ROLES, detail_role, names_each_item_once
from importing.options import Layout, Role
from importing.values.item_details import has_attribute_prefix
from importing.values.words import plain
from plans.text import gettext as _


class ItemsLayout(TableLayout):
    name = Layout.ITEMS
    roles = (Role.ITEM, Role.QUANTITY, Role.DESCRIPTION)
    required = (Role.ITEM,)

    def describe(self) -> Description:
        return Description(
            _("Items"),
            "item,site,status,model",
            "RX-1,North mast,spare,MR-7",
            _("The status is “spare”, “retired” or empty. Other columns become attributes."),
        )

    def fit(self, clues: Clues) -> Fit:
        found = clues.found
        if not found.of(Role.ITEM):
            return Fit.NONE
        own = {match.profile for match in found.of(*self.roles)}
        others = [profile for profile in found.profiles if profile not in own]
        if not others:
            return Fit.LAST_RESORT
        stated = {m.profile for m in found.of(*DETAIL_ROLES) if m.rank == Rank.STATED}
        placed = {match.profile for match in found.matches if match.rank == Rank.STATED}
        details = stated | {p for p in others if p not in placed and detail_role(p)}
        if not (details and names_each_item_once(clues)) or clues.called - {None}:
            return Fit.NONE
        if clues.table.sheet and not (clues.alone or stated or any(map(_places_items, details))):
            return Fit.NONE  # A workbook's list of purchases need not be of items under test.
        rest = [p for p in others if p not in details and p not in found.ignored and p.sample]
        if not rest:
            return Fit.SPECIFIC
        return Fit.LAST_RESORT if all(_is_a_label(profile, clues) for profile in rest) else Fit.NONE

    def read(self, table: MappedTable) -> None:
        descriptions = table.texts(Role.DESCRIPTION, np.arange(len(table)))
        rows = zip(table.item.tolist(), table.quantity.tolist(), descriptions, strict=True)
        for item, quantity, description in rows:
            if quantity > 0:
                table.records.batch_sizes[item] = quantity
            if description:
                table.records.descriptions[item] = description


LAYOUT = ItemsLayout()


def _places_items(profile: ColumnProfile) -> bool:
    return detail_role(profile) != Role.ATTRIBUTE or has_attribute_prefix(profile.column.header)


def _is_a_label(profile: ColumnProfile, clues: Clues) -> bool:
    """Numbers, dates and words of trouble under an unknown header may be a log, so we ask."""
    has_role = profile not in clues.found.unmatched() and plain(profile.column.header) != "type"
    troubled = any(map(reads_like_trouble, profile.sample))
    return profile.content == Content.TEXT and not (has_role or troubled)
