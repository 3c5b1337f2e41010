"""A list of items, with the size of each batch."""

import numpy as np

from importing.options import Role
from importing.sheet import Sheet


def read_items(sheet: Sheet) -> None:
    descriptions = sheet.texts(Role.DESCRIPTION, np.arange(len(sheet)))
    rows = zip(sheet.item.tolist(), sheet.quantity.tolist(), descriptions, strict=True)
    for item, quantity, description in rows:
        if quantity > 0:
            sheet.records.batch_sizes[item] = quantity
        if description:
            sheet.records.descriptions[item] = description
