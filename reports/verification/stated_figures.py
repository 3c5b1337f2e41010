"""Whether the figures in a proof's words are those that were computed again, however worded."""

import math
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from plans.figures import decimal_mark
from reports.verification.comparison import RELATIVE_TOLERANCE

_FIGURE = re.compile(r"[0-9]+(?:[.,\u00a0\u202f][0-9]+)*(?:e[+-][0-9]{1,3})?")
# Time-zone rules get revised. The results hold the same instants, and are compared.
_INSTANT = re.compile(r"[0-9]+[-/][0-9]+[-/][0-9]+\s[0-9]{2}:[0-9]{2}(?:[:+-][0-9]{2})*")


class _Figure(NamedTuple):
    text: str
    value: float  # NaN for what only looks like a number, in a name
    step: float  # of its last digit

    def rounds(self, exact: float) -> bool:
        return abs(self.value - exact) <= self.step / 2 + abs(exact) * RELATIVE_TOLERANCE


def unfounded_figure(stated: str, mark: str, today: str, data: Any) -> str | None:
    """The first figure of `stated` that the inputs do not give. `mark` is its decimal mark.

    `today` is this release's wording of the same thing, in any language. Each figure must be one
    of its figures, though perhaps rounded otherwise. If a rewording has changed how many there
    are, any figure of `data`, the criterion and the result as JSON, will do.
    """
    theirs, ours = _figures(stated, mark), _figures(today, decimal_mark())
    is_reworded, unused, unmatched = len(theirs) != len(ours), list(ours), []
    for figure in theirs:
        same = (each for each in unused if each.value == figure.value or each.text == figure.text)
        if twin := next(same, None):
            unused.remove(twin)
        else:
            unmatched.append(figure)
    known = {*_numbers(data), *(each.value for each in ours)} if unmatched else set()
    for figure in dict.fromkeys(unmatched):
        sources = filter(figure.rounds, known)
        if not any(is_reworded or any(each.rounds(x) for each in unused) for x in sources):
            return figure.text
    return None


def _figures(text: str, mark: str) -> list[_Figure]:
    return [_parsed(each, mark) for each in _FIGURE.findall(_INSTANT.sub(" ", text))]


def _parsed(text: str, mark: str) -> _Figure:
    digits, _e, power = text.partition("e")
    whole, _mark, decimals = digits.partition(mark)
    if decimals and not decimals.isdigit():
        return _Figure(text, math.nan, 0)
    value = float(f"{re.sub('[^0-9]', '', whole)}.{decimals}e{power or 0}")
    return _Figure(text, value, float(f"1e{int(power or 0) - len(decimals)}"))


def _numbers(data: Any) -> Iterator[float]:
    """A fraction counts as a percentage too, and a date as its parts."""
    if isinstance(data, dict | list | tuple | Iterator):
        for each in data.values() if isinstance(data, dict) else data:
            yield from _numbers(each)
    elif isinstance(data, str):
        yield from (each.value for each in _figures(data, "."))
    elif isinstance(data, int | float) and not isinstance(data, bool):
        yield from (data, 100 * data) if 0 < data <= 1 else (data,)
