"""Whether page one names the parties and the equipment that the proof names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from plans.text import gettext as _
from reports.proof import Proof
from reports.verification.glyphs import is_legible
from reports.verification.page_text import Piece

# What each release printed, in each language. Signed pages cannot change: only add to these.
RELEASED_LABELS = {
    "administration": ("Administration (the buyer)", "Administration (l’acheteur)"),
    "supplier": ("Supplier", "Fournisseur"),
    "equipment": ("Equipment", "Équipement"),
}
RELEASED_UNSTATED = ("Not stated", "Non précisé")
LINES_OF_A_CUT_NAME = 4  # as report.css clamps them
_BY_NUMBER = re.compile(r"\[\s*U\s*\+\s*((?:[0-9A-F]\s*){4,5}|1\s*0\s*(?:[0-9A-F]\s*){4})\]")


def named_in(proof: Proof) -> dict[str, str]:
    """Empty for a report that was made from files."""
    campaign = dict(proof["campaign"] or {})
    return {key: str(campaign[key]) for key in RELEASED_LABELS if campaign}


def party_faults(page: Sequence[Piece], proof: Proof) -> Iterator[str]:
    visible, names = [piece for piece in page if piece.is_visible], named_in(proof)
    for key, labels in RELEASED_LABELS.items():
        wanted = [names[key]] if names else RELEASED_UNSTATED
        lines = _lines_under(labels, visible)
        if not any(_shows(lines, name) for name in wanted):
            message = _("Under “%(label)s”, page one does not say “%(name).200s”.")
            yield message % {"label": labels[0], "name": wanted[0]}


def illegible_names(proof: Proof) -> list[str]:
    """Those that `party_faults` can check only in part."""
    return [name for name in named_in(proof).values() if not all(map(is_legible, _words(name)))]


def _lines_under(labels: Sequence[str], page: Sequence[Piece]) -> list[str]:
    """A label is smaller than what follows it, which a name that reads like one is not."""
    for place, (label, first) in enumerate(pairwise(page), 1):
        if label.text in labels and label.points < first.points:
            _points, lines = next(groupby(page[place:], lambda piece: round(piece.points, 1)))
            return [piece.text for piece in lines]
    return []


def _shows(lines: Sequence[str], name: str) -> bool:
    text, words = "".join(lines), _words(name)
    printed, legible = spelling(text), spelling("".join(filter(is_legible, words)))
    is_cut = len(lines) >= LINES_OF_A_CUT_NAME and _may_end_in_ellipsis(lines[-1])
    if not all(map(is_legible, words)):
        return is_cut or Counter(legible) <= Counter(printed)
    if is_cut:
        printed = spelling(re.sub(r"\[[^]]*….*", "", text))  # a number, cut in its middle
        return Counter(printed) <= Counter(legible)
    return _in_order(printed) == _in_order(legible)


def _may_end_in_ellipsis(line: str) -> bool:
    """A font for ideographs may draw it with a glyph that cannot be read back."""
    return "…" in line or any(unicodedata.east_asian_width(letter) == "W" for letter in line)


def _in_order(letters: str) -> str:
    """Hebrew is drawn, and read back, in another order than it is typed."""
    has_hebrew = any(unicodedata.bidirectional(letter) == "R" for letter in letters)
    return "".join(sorted(letters)) if has_hebrew else letters


def _words(name: str) -> list[str]:
    return unicodedata.normalize("NFC", name).split()


def spelling(text: str, keeping: str = "") -> str:
    """Letters, digits and the signs in `keeping`, with any that were printed by number put back."""
    text = _BY_NUMBER.sub(lambda found: chr(int("".join(found[1].split()), 16)), text)
    letters = unicodedata.normalize("NFKD", text)
    return "".join(each for each in letters if each.isalnum() or each in keeping)
