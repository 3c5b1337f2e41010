"""The MTBF that a contract states, and which of a plan's two it is."""

from dataclasses import dataclass, replace

from plans import units
from plans.checks import require_amount, require_d
from plans.plan import Plan, Stated, tidy

# The names under which the command line and the API take the figure. Two are failure rates.
FIGURES = {"m0": Stated.M0, "m1": Stated.M1, "lambda0": Stated.M0, "lambda1": Stated.M1}


@dataclass(frozen=True)
class StatedMtbf:
    """A contract's figure. Taking a minimum for m0 would make the test D times too easy.

    Parameters
    ----------
    value : float
    stated : Stated
        Whether it is the MTBF that should pass, m0, or the minimum to be demonstrated, m1.

    Examples
    --------
    >>> StatedMtbf(500, Stated.M1).m0(d=3), StatedMtbf(500, Stated.M0).m0(d=3)
    (1500.0, 500.0)
    """

    value: float
    stated: Stated

    def __post_init__(self) -> None:
        require_amount(self.value, self.stated.value)

    @classmethod
    def of(cls, plan: Plan) -> "StatedMtbf":
        return cls(plan.stated_mtbf, plan.stated)

    @classmethod
    def parse(cls, text: str, unit: str, stated: Stated, field: str) -> "StatedMtbf":
        """Read an MTBF, or a failure rate such as `900 FIT`. Errors name `field`."""
        value = units.parse_requirement(text, unit, field)
        require_amount(value, field)
        return cls(value, stated)

    @property
    def is_minimum(self) -> bool:
        return self.stated is Stated.M1

    def m0(self, d: float) -> float:
        """The acceptable MTBF of a plan whose discrimination ratio is `d`."""
        if not self.is_minimum:
            return float(self.value)
        require_d(d)
        return tidy(self.value * d)

    def mark(self, plan: Plan) -> Plan:
        """A plan that was made for this figure, remembering which one it is."""
        return replace(plan, stated=self.stated)
