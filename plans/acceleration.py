"""An agreed acceleration factor: how many hours of normal use one hour of the test stands for."""

import math

from plans.text import InputError
from plans.text import gettext as _

BOLTZMANN = 8.617333e-5  # in eV/K
ABSOLUTE_ZERO = -273.15  # in °C
MAX_FACTOR = 1_000_000
MAX_ENERGY = 5.0  # in eV; known mechanisms lie between about 0.2 and 1.5
MAX_TEMPERATURE = 1000.0


def require_factor(factor: float, field: str = "acceleration") -> None:
    if not 1 <= factor <= MAX_FACTOR:
        message = _(
            "The acceleration factor must lie between 1 and 1,000,000, not %(factor)g. It is the "
            "number of hours of normal use that one hour of the test stands for."
        )
        raise InputError(message % {"factor": factor}, field=field)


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
