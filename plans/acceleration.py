"""An agreed acceleration factor: how many hours of normal use one hour of the test stands for."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from plans.figures import amount, number
from plans.text import InputError
from plans.text import gettext as _
from plans.units import parse_fraction, seconds_per

BOLTZMANN = 8.617333e-5  # in eV/K
ABSOLUTE_ZERO = -273.15  # in °C
MAX_FACTOR = 1_000_000
MAX_ENERGY = 5.0  # in eV; known mechanisms lie between about 0.2 and 1.5
MAX_TEMPERATURE = 1000.0
MAX_USE_TEMPERATURE = 230.0  # Anything hotter is likelier in kelvins: −40 °C is 233 K.
MAX_GROUNDS = 2000  # characters


def require_factor(factor: float, field: str = "acceleration") -> None:
    if not 1 <= factor <= MAX_FACTOR:
        message = _(
            "The acceleration factor must lie between 1 and 1,000,000, not %(factor)g. It is the "
            "number of hours of normal use that one hour of the test stands for."
        )
        raise InputError(message % {"factor": factor}, field=field)


def parse_factor(text: str) -> float:
    try:
        factor = parse_fraction(text, "acceleration")
    except InputError as error:
        message = _(
            "Write the acceleration factor as a number, such as 10 or 77.645, not “%(text)s”."
        )
        raise InputError(message % {"text": text[:40]}, field="acceleration") from error
    require_factor(factor)
    return factor


def arrhenius_factor(energy: float, use_celsius: float, test_celsius: float) -> float:
    """Find the acceleration that a higher temperature gives, by the Arrhenius model.

    Parameters
    ----------
    energy : float
        The activation energy of the failure mechanism, in electronvolts.
    use_celsius, test_celsius : float
        The temperatures in normal use and in the test.

    Returns
    -------
    float
        exp(Ea/k · (1/T_use − 1/T_test)), with the temperatures in kelvins.

    Raises
    ------
    InputError
        If a value is out of range, or the test is no hotter than normal use.

    Examples
    --------
    >>> round(arrhenius_factor(0.7, 55, 125), 3)
    77.645
    """
    if not 0 < energy <= MAX_ENERGY:
        message = _(
            "Give the activation energy in electronvolts, above 0 and at most 5. Usual values lie "
            "between 0.3 and 1.2."
        )
        raise InputError(message, field="energy")
    for field, celsius in (("use_celsius", use_celsius), ("test_celsius", test_celsius)):
        if not ABSOLUTE_ZERO < celsius <= MAX_TEMPERATURE:
            message = _("Give the temperature in degrees Celsius, above −273 and at most 1,000.")
            raise InputError(message, field=field)
    if use_celsius > MAX_USE_TEMPERATURE:
        message = _(
            "%(given)g in normal use looks like kelvins. Give both temperatures in degrees "
            "Celsius: %(given)g K is %(celsius)g °C. For equipment that really works above "
            "230 °C, type in the factor instead."
        )
        values = {"given": use_celsius, "celsius": use_celsius + ABSOLUTE_ZERO}
        raise InputError(message % values, field="use_celsius")
    if test_celsius <= use_celsius:
        message = _("The test must be hotter than normal use. Check that the two are not swapped.")
        raise InputError(message, field="test_celsius")
    use, test = use_celsius - ABSOLUTE_ZERO, test_celsius - ABSOLUTE_ZERO
    exponent = energy / BOLTZMANN * (1 / use - 1 / test)
    if exponent > math.log(MAX_FACTOR):
        message = _(
            "These values give a factor above 1,000,000. Check the energy and temperatures."
        )
        raise InputError(message, field="energy")
    return math.exp(exponent)


class Arrhenius(NamedTuple):
    energy: float  # in eV
    use_celsius: float
    test_celsius: float


@dataclass(frozen=True)
class Acceleration:
    """A factor, and what it rests on: the Arrhenius inputs, the grounds in words, or both."""

    factor: float
    grounds: str = ""
    arrhenius: Arrhenius | None = None

    def __post_init__(self) -> None:
        require_factor(self.factor, "factor")
        if len(self.grounds) > MAX_GROUNDS:
            raise InputError(_("Shorten the grounds to 2,000 characters."), field="grounds")
        if self.arrhenius and not math.isclose(self.factor, arrhenius_factor(*self.arrhenius)):
            message = _("The factor is not the one that the Arrhenius model gives.")
            raise InputError(message, field="factor")

    @classmethod
    def by_arrhenius(cls, inputs: Arrhenius, grounds: str = "") -> "Acceleration":
        return cls(arrhenius_factor(*inputs), grounds, inputs)

    def require_unit(self, unit: str, field: str) -> None:
        if self.arrhenius and not seconds_per(unit):
            message = _(
                "The Arrhenius model speeds up time, so it cannot apply to %(unit)s. Count in a "
                "unit of time, or type in an agreed factor instead."
            )
            raise InputError(message % {"unit": unit}, field=field)

    @property
    def model_sentence(self) -> str:
        """Empty if the factor was typed in."""
        if not self.arrhenius:
            return ""
        message = _(
            "It comes from the Arrhenius model, with an activation energy of %(energy)s eV, "
            "%(use_celsius)s °C in normal use and %(test_celsius)s °C in the test."
        )
        return message % {name: number(x) for name, x in self.arrhenius._asdict().items()}

    def to_json(self) -> dict[str, Any]:
        inputs = self.arrhenius and {
            "energy": self.arrhenius.energy,
            "use_celsius": self.arrhenius.use_celsius,
            "test_celsius": self.arrhenius.test_celsius,
        }
        return {"factor": self.factor, "grounds": self.grounds, "arrhenius": inputs}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Acceleration":
        inputs = stored["arrhenius"]
        return cls(stored["factor"], stored["grounds"], Arrhenius(**inputs) if inputs else None)


def both_times(
    equivalent: float, unit: str, factor: float, digits: int = 6, *, up: bool = False
) -> str:
    """An amount of test time, with the real one beside it if a factor makes them differ.

    Examples
    --------
    >>> both_times(5000, "h", 10), both_times(5000, "h", 1)
    ('5,000 h equivalent (500 h real)', '5,000 h')
    """
    shown = amount(equivalent, unit, digits, up=up)
    if factor == 1:
        return shown
    real = amount(equivalent / factor, unit, digits, up=up)
    return _("%(equivalent)s equivalent (%(real)s real)") % {"equivalent": shown, "real": real}
