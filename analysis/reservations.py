"""Whatever puts a verdict in doubt without changing it, as one list for every place that shows it.

Programs rely on the codes, which docs/methods.md lists. The words are made when they are read, in
the reader's language.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from plans.figures import number
from plans.text import Notice
from plans.text import gettext as _


@dataclass(frozen=True)
class Reservation:
    code: str
    text: str
    requirement: str | None = None  # its key; None if it concerns them all

    @classmethod
    def of(cls, notice: Notice) -> "Reservation":
        return cls(notice.code, str(notice))

    def __str__(self) -> str:
        return self.text

    def to_json(self) -> dict[str, Any]:
        return {"code": self.code, "text": self.text, "requirement": self.requirement}


@dataclass(frozen=True)
class Circumstances:
    """What is known of the data beside the case itself. The defaults raise no doubt."""

    closed: bool = True
    pending_proposals: int = 0
    outside_campaign: bool = False
    stated: tuple[Reservation, ...] = ()  # by the reader of the files, or by the campaign

    def reservations(self) -> Iterator[Reservation]:
        """Of the state that the data are in. They come last, and the `stated` ones first."""
        if self.outside_campaign:
            message = _("Made from files, outside any campaign: no party has approved these data.")
            yield Reservation("outside_campaign", message)
        if self.pending_proposals:
            message = _(
                "Proposals pending: %(count)s. They have no effect until they are approved."
            )
            yield Reservation(
                "pending_proposals", message % {"count": number(self.pending_proposals)}
            )
        if not self.closed:
            message = _("Provisional: the campaign is not closed, so its logs may be incomplete.")
            yield Reservation("provisional", message)


def warnings_to_json(
    reservations: Sequence[Reservation], warnings: Sequence[Notice]
) -> dict[str, list[str]]:
    """Reservations stand among the warnings too, for programs that read only those."""
    listed = (*map(Reservation.of, warnings), *reservations)
    merged = dict.fromkeys((each.code, each.text) for each in listed)
    return {
        "warnings": [text for _code, text in merged],
        "warning_codes": [code for code, _text in merged],
    }


def other_warnings(
    reservations: Sequence[Reservation | str], warnings: Sequence[Notice]
) -> list[str]:
    """The warnings that are still to be shown, where the reservations are."""
    shown = set(map(str, reservations))
    return [text for text in map(str, warnings) if text not in shown]
