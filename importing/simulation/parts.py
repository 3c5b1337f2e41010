"""Reading the parts list from which simulated failures are drawn."""

import math
import re
from collections.abc import Iterator

from importing.findings import Findings
from importing.simulation.named_columns import NamedTable, read_named_tables
from importing.tables import Source
from importing.values.words import is_blank, word_set
from plans.plan import tidy
from plans.simulation.schedule import LONGEST_NAME, MOST_COMPONENTS, Component, Modes
from plans.text import InputError, Notice
from plans.text import gettext as _

NAMES = {
    "part": word_set(
        "part equipment-part assembly module board partie sous-ensemble baugruppe teil"
    ),
    "family": word_set(
        "family component-family famille famille-de-composants familie bauteilfamilie"
    ),
    "component": word_set("component designator reference composant repere bauteil bauelement"),
    "failure rate": word_set("failure-rate rate fit lambda λ taux taux-de-defaillance ausfallrate"),
    "quantity": word_set("quantity qty count quantite nombre anzahl menge"),
    "modes": word_set("failure-modes failure-mode modes mode modes-de-defaillance ausfallarten"),
}
REQUIRED = ("part", "family", "component", "failure rate")
_BETWEEN_MODES = re.compile(r"[;|\n]|(?<!\d),|,(?!\d)")
_SHARE = r"(\d{1,9}(?:[.,]\d{1,9})?)"
_WEIGHTED = re.compile(rf"(.+?)(?:[:=] ?{_SHARE} ?%?|[ (]{_SHARE} ?%\)?)")
_MAX_MODES_LENGTH = 2000


def read_parts(source: Source) -> tuple[list[Component], tuple[Notice, ...]]:
    """The components, and warnings. Raises InputError with every fault at once."""
    findings = Findings()
    tables = read_named_tables(source, NAMES, REQUIRED, findings, MOST_COMPONENTS)
    components = [component for table in tables for component in _components(table)]
    findings.raise_if_blocked()
    return components, findings.warnings


def parse_modes(text: str) -> Modes:
    """`open 60 %; short 40 %`, `open: 3 | short: 2`, or bare names for equal shares."""
    entries = [" ".join(entry.split()) for entry in _BETWEEN_MODES.split(text[:_MAX_MODES_LENGTH])]
    entries = [entry for entry in entries if not is_blank(entry)]
    matches = [match for entry in entries if (match := _WEIGHTED.fullmatch(entry))]
    if len(text) > _MAX_MODES_LENGTH or 0 < len(matches) < len(entries):
        raise InputError(_("give every mode a share, or none, like this: open 60 %; short 40 %."))
    if not matches:
        return tuple((entry, 1.0) for entry in entries)
    return tuple((m[1].strip(), float((m[2] or m[3]).replace(",", "."))) for m in matches)


def _components(table: NamedTable) -> Iterator[Component]:
    rates = table.numbers("failure rate")
    table.columns["failure rate"].fault(rates.empty, _("the failure rate is missing."))
    if "quantity" in table.columns:
        quantities = table.numbers("quantity")
        rates.values[~quantities.empty] *= quantities.values[~quantities.empty]
    names = {role: table.texts(role) for role in REQUIRED[:3]}
    for index, (rate, modes) in enumerate(zip(rates.values, table.texts("modes"), strict=True)):
        part, family, name = (" ".join(names[role][index].split()) for role in names)
        unfit = [role for role in names if not 0 < len(names[role][index]) <= LONGEST_NAME]
        for role in unfit:
            table.fault(role, index, _("give a name of 1 to %d characters.") % LONGEST_NAME)
        try:
            if not unfit and not math.isnan(rate):
                yield Component(part, family, name, tidy(rate), parse_modes(modes))
        except InputError as error:
            table.fault("failure rate" if error.field == "rate" else "modes", index, str(error))
