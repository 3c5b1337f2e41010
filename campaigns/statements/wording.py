"""The supplier's position in words, alike on the pages, in the API and in a report."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

from django.utils.translation import gettext as _

from analysis.sentences import outcome_word
from campaigns.models.statement import Stance
from plans.decision import Outcome


class Standing(StrEnum):
    HOLDS = "holds"
    LAPSED = "lapsed"  # what it was given for has changed
    REPLACED = "replaced"  # by a later statement of the supplier's


class Said(NamedTuple):
    """A statement, with its instants as they are shown."""

    stance: str
    standing: str
    name: str
    at: str
    text: str
    conclusion: str
    through: str

    @property
    def title(self) -> str:
        titles = {
            Stance.AGREEMENT: _("Agreement to the specification"),
            Stance.COUNTERSIGNATURE: _("Countersignature"),
            Stance.DISSENT: _("Statement of dissent"),
        }
        return titles[Stance(self.stance)]

    @property
    def standing_word(self) -> str:
        words = {
            Standing.HOLDS: _("Holds"),
            Standing.LAPSED: _("Lapsed"),
            Standing.REPLACED: _("Replaced by a later statement"),
        }
        return words[Standing(self.standing)]

    @property
    def circumstances(self) -> str:
        """Who spoke, when, and of what."""
        values = {"name": self.name, "at": self.at, "through": self.through}
        if self.stance == Stance.AGREEMENT:
            return _("By %(name)s on %(at)s.") % values
        if not self.conclusion:
            return _("By %(name)s on %(at)s, after the campaign had been reopened.") % values
        if self.conclusion not in tuple(Outcome):
            return _("By %(name)s on %(at)s, with logs complete through %(through)s.") % values
        message = _(
            "By %(name)s on %(at)s, when the verdict was “%(verdict)s” with logs complete "
            "through %(through)s."
        )
        return message % (values | {"verdict": outcome_word(Outcome(self.conclusion))})


def on_specification(said: Sequence[Said]) -> str:
    if agreement := _last(said, Stance.AGREEMENT, Standing.HOLDS):
        message = _("The supplier agreed to the specification (%(name)s, %(at)s).")
        return message % agreement._asdict()
    if _last(said, Stance.AGREEMENT, Standing.LAPSED):
        return _(
            "The supplier agreed to an earlier specification, which the administration then "
            "changed. It has not agreed to this one."
        )
    return _("The supplier has not stated that it agrees to the specification.")


def on_result(said: Sequence[Said]) -> str:
    sentences = []
    if signed := _last(said, Stance.COUNTERSIGNATURE, Standing.HOLDS):
        message = _("The supplier has countersigned this result (%(name)s, %(at)s).")
        sentences.append(message % signed._asdict())
        if _last(said, Stance.DISSENT, Standing.REPLACED):
            sentences.append(_("It had dissented before."))
    elif dissent := _last(said, Stance.DISSENT, Standing.HOLDS):
        message = _("The supplier has entered a statement of dissent (%(name)s, %(at)s).")
        sentences.append(message % dissent._asdict())
    else:
        sentences.append(_("The supplier has neither countersigned this result nor dissented."))
    if _last(said, Stance.COUNTERSIGNATURE, Standing.LAPSED):
        sentences.append(
            _("Its countersignature lapsed when the campaign was reopened or the result changed.")
        )
    return " ".join(sentences)


def _last(said: Sequence[Said], stance: Stance, standing: Standing) -> Said | None:
    found = (each for each in reversed(said) if (each.stance, each.standing) == (stance, standing))
    return next(found, None)
