"""Life data with no event column, which show in another way that some units did not fail."""

import re
from dataclasses import replace

import numpy as np

from importing.columns.mapping import ColumnMapping
from importing.columns.vocabulary import Concept
from importing.files.grid import TEXT
from importing.findings import Setting
from importing.options import Role
from importing.values.words import plain
from plans.text import gettext as _

_OUTLIVED = re.compile(r"[>≥]=? ?\d.*|\d.*\+")
_NOT = re.compile(r"^(not |non ?|nicht |un)")  # `Not cracked` beside `Cracked`
_RATIO = re.compile(r"\d+ ?/ ?\d+")


def find_survivor_signs(mapping: ColumnMapping) -> None:
    """A life of `1000+` or `>1000` is that of a unit which still worked at 1000."""
    profile = mapping.columns.get(Role.TIME)
    if not (profile and any(map(_OUTLIVED.fullmatch, profile.first_cells))):
        return
    column = profile.column
    cells = column.cells.tolist()
    signed = np.array([bool(_OUTLIVED.fullmatch(cell)) for cell in cells])
    times = np.where(signed, np.array([cell.strip(">≥=+ ") for cell in cells], TEXT), column.cells)
    flags = np.where(signed, "yes", "no").astype(TEXT)
    marks = replace(column, cells=flags, numeric=np.zeros_like(signed))
    mapping.columns[Role.TIME] = replace(profile, column=replace(column, cells=times))
    mapping.columns[Role.CENSORED] = replace(profile, column=marks)
    mapping.further[profile] = Role.TIME


def refuse_survivors_aside(mapping: ColumnMapping) -> None:
    """As `0/77` under `Fails/SS`, or `Suspension times` beside `Failure times`."""
    kind = mapping.columns.get(Role.FAILURE_TYPE)
    for profile in (*mapping.unused(), *filter(None, [kind])):
        meaning, sample = profile.meaning, profile.sample
        suspended = meaning.has(Concept.CENSORED) or "suspension" in meaning.words
        others = [plain(p.column.header) for p in mapping.unused() if p is not profile]
        if meaning.has(Concept.FAILURE) and sample and all(map(_RATIO.fullmatch, sample)):
            message = _("write these figures in two columns, “Failures” and “Quantity”.")
        elif suspended and (meaning.unit or meaning.has(Concept.TIME)):
            message = _(
                "put all the times in one column. Beside each, write “F” for a failure or “S” for "
                "a unit that had not failed."
            )
        elif profile.holds_counts and _NOT.sub("", plain(profile.column.header)) in others:
            message = _(
                "an inspection does not tell when these units failed. Write a row for each group, "
                "under “Hours”, “Status” (F for failed, S for still sound) and “Quantity”. Give "
                "the time at which you take it to have failed, or last saw it working."
            )
        else:
            continue
        mapping.clues.ask(Setting.COLUMN, message, place=profile.column.place())
