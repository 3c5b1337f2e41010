"""A list of items, with the size of each batch."""

import numpy as np

from importing.columns.clues import Clues
from importing.columns.layout import Fit
from importing.layouts.base import Description, TableLayout
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Layout, Role
from plans.text import gettext as _


class ItemsLayout(TableLayout):
    name = Layout.ITEMS
    roles = (Role.ITEM, Role.QUANTITY, Role.DESCRIPTION)
    required = (Role.ITEM,)

    def describe(self) -> Description:
        return Description(_("Items"))

    def fit(self, clues: Clues) -> Fit:
        nothing_else = len(clues.found.of(*self.roles)) == len(clues.found.profiles)
        return Fit.LAST_RESORT if nothing_else and clues.found.of(Role.ITEM) else Fit.NONE

    def read(self, table: MappedTable) -> None:
        descriptions = table.texts(Role.DESCRIPTION, np.arange(len(table)))
        rows = zip(table.item.tolist(), table.quantity.tolist(), descriptions, strict=True)
        for item, quantity, description in rows:
            if quantity > 0:
                table.records.batch_sizes[item] = quantity
            if description:
                table.records.descriptions[item] = description


LAYOUT = ItemsLayout()
