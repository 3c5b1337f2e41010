"""Annex A's normal approximations, for checking a design with a pocket calculator."""

import math
from dataclasses import dataclass

from scipy.special import ndtr, ndtri

from plans.terminated.request import Request


@dataclass(frozen=True)
class HandValue:
    symbol: str
    formula: str
    number: int | None  # in Annex A
    value: float


def hand_values(request: Request) -> tuple[HandValue, ...]:
    """The formulas that apply to what was given. Unequal risks start from their mean (A3.7)."""
    rho0 = (request.time or 0) / request.m0
    root_d = math.sqrt(request.d or 1)
    if request.risks:
        u = -float(ndtri(sum(request.risks) / 2))
        first = HandValue("u", "Φ⁻¹(1 − α)", None, u)
        if rho0:
            second = HandValue("D", "(1 + u/√ρ0)²", 8, (1 + u / math.sqrt(rho0)) ** 2)
        else:
            rho0 = (u / (root_d - 1)) ** 2
            second = HandValue("ρ0", "(u/(√D − 1))²", 10, rho0)
    else:
        u = math.sqrt(rho0) * (root_d - 1)
        first = HandValue("u", "√ρ0·(√D − 1)", 9, u)
        second = HandValue("α", "1 − Φ(u)", None, float(ndtr(-u)))
    c = rho0 + u * math.sqrt(rho0) - 0.5 + u**2 / 8
    return first, second, HandValue("c", "ρ0 + u·√ρ0 − 0.5 + u²/8", 2, c)
