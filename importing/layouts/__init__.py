"""One file a layout, named as in `Layout`. Each judges its own fit, and builds its records."""

from importlib import import_module

from importing.layouts.base import TableLayout
from importing.options import Layout

LAYOUTS: dict[Layout, TableLayout] = {
    name: import_module(f"{__name__}.{name}").LAYOUT for name in Layout if name != Layout.IGNORE
}
