"""Which of the known serial numbers a new one may be a slip for.

RX-102 beside RX-101 is the next of a series, so one digit in place of another is never a slip.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

MIN_DIGITS = 3  # shorter numbers resemble each other by chance
MAX_STEP_IN_SERIES = 2
MAX_CHANCE_MATCHES = 0.2  # expected among all the new numbers of a series
_READ_AS_DIGITS = str.maketrans("oil", "011")
_LETTERS_IN_NUMBER = re.compile(r"(?<=\d)[oil]+|(?<![^\W\d_])[oil]+(?=\d)|o+(?=\d)")
_PARTS = re.compile(r"\d+|[^\W\d_]+")


def near_serials(new: Sequence[str], known: Sequence[str]) -> dict[str, list[str]]:
    """For each new name that has any, the known names that it resembles, the likeliest first."""
    found: dict[str, list[str]] = defaultdict(list)
    if new and known:
        for finder in (_written_otherwise, _misspelled, _misnumbered):
            for name, other in finder(new, known):
                if other not in found[name]:
                    found[name].append(other)
    return dict(found)


def _written_otherwise(new: Sequence[str], known: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Apart from case, separators, leading zeros, and O, I or l for a digit."""
    for key in (_outline, _as_it_looks):
        by_key = {key(name): name for name in known}
        for name in new:
            if (other := by_key.get(key(name))) and key(name):
                yield name, other


def _outline(name: str) -> tuple[str, ...]:
    """Its letters run together, and its numbers kept apart: 1-12 is not 11-2."""
    text = re.sub(r"(?<!\d)[\W_]+|[\W_]+(?!\d)", "", name.casefold().removesuffix(".0"))
    return tuple(part.lstrip("0") or "0" for part in _PARTS.findall(text))


def _as_it_looks(name: str) -> tuple[str, ...]:
    text = _LETTERS_IN_NUMBER.sub(lambda found: found[0].translate(_READ_AS_DIGITS), name.lower())
    return _outline(text)


def _misspelled(new: Sequence[str], known: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The same numbers, with a slip in letters that no other item has."""
    uses = Counter(map(_letters, [*new, *known]))
    lone = [name for name in new if uses[_letters(name)] == 1]
    wanted = {_numbers(name) for name in lone}
    by_slip: dict[tuple, list[str]] = defaultdict(list)
    for other in known:
        if _numbers(other) in wanted and len(_letters(other)) >= (2 if _numbers(other) else 5):
            for slip in _with_one_left_out(_letters(other)):
                by_slip[_numbers(other), slip].append(other)
    for name in lone:
        for slip in _with_one_left_out(_letters(name)):
            for other in by_slip.get((_numbers(name), slip), ()):
                if not _differ_by_suffix(name, other):
                    yield name, other


def _letters(name: str) -> str:
    return "".join(filter(str.isalpha, name.casefold()))


def _numbers(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", name))


def _with_one_left_out(text: str) -> list[str]:
    return [text, *(text[:place] + text[place + 1 :] for place in range(len(text)))]


def _differ_by_suffix(one: str, other: str) -> bool:
    """A last letter, or one that stands alone, counts a series as a digit does: PUMP-A, PUMP-B."""
    stems = (re.sub(r"(?<![^\W\d_])[^\W\d_](?![^\W\d_])", "", n.casefold()) for n in (one, other))
    return one[:-1].casefold() == other[:-1].casefold() or len(set(map(_outline, stems))) == 1


def _misnumbered(new: Sequence[str], known: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Two digits swapped, or one doubled or dropped, in a number that continues no series."""
    new_series, known_series = _by_series(new), _by_series(known)
    for series in new_series.keys() & known_series.keys():
        fresh, old = new_series[series], known_series[series]
        width = max(map(len, old))
        if len(fresh) * len(old) * width > MAX_CHANCE_MATCHES * 10**width:
            continue
        taken, widths = {int(digits) for digits in (*fresh, *old)}, set(map(len, old))
        for digits, name in fresh.items():
            steps = range(1, MAX_STEP_IN_SERIES + 1)
            if not any(int(digits) + sign * step in taken for step in steps for sign in (1, -1)):
                for slip in _slips(digits, usual_width=len(digits) in widths):
                    if slip in old and len(slip) >= MIN_DIGITS:
                        yield name, old[slip]


def _by_series(names: Sequence[str]) -> dict[tuple[str, str], dict[str, str]]:
    """By what stands before and after its longest number, each name under that number."""
    found: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for name in names:
        if numbers := list(re.finditer(r"[0-9]+", name)):
            number = max(reversed(numbers), key=lambda match: len(match[0]))
            found[name[: number.start()], name[number.end() :]][number[0]] = name
    return found


def _slips(digits: str, *, usual_width: bool) -> Iterator[str]:
    for place in range(len(digits) - 1):
        yield digits[:place] + digits[place + 1] + digits[place] + digits[place + 2 :]
    if not usual_width:
        yield from _with_one_left_out(digits)
        for place in range(len(digits) + 1):
            yield from (digits[:place] + digit + digits[place:] for digit in "0123456789")
