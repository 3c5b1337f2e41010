"""The one normal form of a serial number, in which every route stores and looks up items."""

import unicodedata

_FULL_WIDTH = {0xFF01 + offset: ord("!") + offset for offset in range(94)}
_HYPHENS = dict.fromkeys((0x2010, 0x2011), ord("-"))
# Joiners, fillers and variation selectors: invisible, though Unicode does not class them so.
_BLANKS = dict.fromkeys((0x034F, 0x115F, 0x1160, 0x3164, 0xFFA0, *range(0xFE00, 0xFE10)))
_REPLACEMENTS = _FULL_WIDTH | _HYPHENS | _BLANKS


def normal_serial(name: str) -> str:
    """A serial number without the differences that cannot be seen. Case and zeros are kept."""
    if not name.isascii():
        visible = (char for char in name if unicodedata.category(char) != "Cf")
        name = unicodedata.normalize("NFC", "".join(visible).translate(_REPLACEMENTS))
    return " ".join(name.split())
