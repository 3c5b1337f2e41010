"""Finding a known sentence, and its figures, in the text of a page."""

import re
import unicodedata
from functools import lru_cache

MAX_UNIT = 300  # characters, since a letter with no font is printed by its number
_SLOT = re.compile(r"\{(\w+)\}")
_FIGURE = r"[<>]?(?P<%s>[0-9][0-9.,]*(?:e[+-][0-9]+)?)"
# What follows a slot's figure. Any other slot holds an amount, and its unit follows.
_AFTER = {"alpha": "%", "beta": "%", "factor": ""}


@lru_cache(maxsize=64)
def sentence_pattern(form: str, unit: str) -> re.Pattern[str]:
    """For `squeezed` text, with a group for each {slot} of the form."""
    # The unit's letters may not all be read back, but its own digits must not join the figure's.
    digits = re.match(r"[0-9.,]*", squeezed(unit))
    its_unit = re.escape(digits[0] if digits else "") + f".{{0,{MAX_UNIT}}}?"
    parts = _SLOT.split(squeezed(form))
    return re.compile(
        "".join(
            _FIGURE % part + _AFTER.get(part, its_unit) if index % 2 else re.escape(part)
            for index, part in enumerate(parts)
        )
    )


def squeezed(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).split())
