"""Exact probabilities of an untruncated plan.

Seen from the accept line, such a plan repeats itself every s. One period is therefore a matrix,
many periods are its power, and the whole test is a linear system: nothing is cut off.
A state vector holds the live counts (0 is the next to be accepted), then the probability accepted
so far and the expected time spent so far.
"""

import math

import numpy as np
from scipy.special import pdtrc

from plans.paths import Floats, PathOutcomes, poisson
from plans.plan import Lines

ACCEPTED, TIME = -2, -1


class Periods:
    def __init__(self, lines: Lines, mtbf: float) -> None:
        self.lines = lines
        self.mean = lines.s / mtbf  # failures in a period
        self.size = math.ceil(lines.width)
        self.opening = self.size - lines.width  # the phase from which the top count is alive
        self.period = self._to_period_end(0.0)

    def from_state(self, time: float, failures: int) -> PathOutcomes:
        """The end of a test that is alive at T* = `time`."""
        state, phase = self._state(time, failures)
        state = state @ self._to_period_end(phase)
        live = slice(self.size)
        visits = np.linalg.solve(np.eye(self.size) - self.period[live, live].T, state[live])
        accepted, periods = state[ACCEPTED:] + visits @ self.period[live, ACCEPTED:]
        return PathOutcomes(min(max(float(accepted), 0.0), 1.0), 0.0, float(periods) * self.lines.s)

    def until(self, periods: float) -> PathOutcomes:
        """The test from its start to T* = h0 + periods·s, an acceptance there included."""
        state, phase = self._state(0.0, 0)
        completed = math.floor(periods) + math.ceil(self.lines.h0 / self.lines.s)
        if completed > 0:
            state = state @ self._to_period_end(phase)
            state, phase = state @ np.linalg.matrix_power(self.period, completed - 1), 0.0
        state = state @ self._advance(phase, periods % 1)
        alive = float(state[: self.size].sum())
        return PathOutcomes(float(state[ACCEPTED]), alive, float(state[TIME]) * self.lines.s)

    def _state(self, time: float, failures: int) -> tuple[Floats, float]:
        to_go = (self.lines.accept_time(failures) - time) / self.lines.s
        place = min(math.ceil(to_go), self.size) - 1
        state = np.zeros(self.size + 2)
        state[place] = 1.0
        return state, max(place + 1 - to_go, 0.0)

    def _to_period_end(self, phase: float) -> Floats:
        matrix = self._advance(phase, 1.0)
        matrix[:, ACCEPTED] += matrix[:, 0]
        matrix[:, : self.size - 1] = matrix[:, 1 : self.size]
        matrix[:, self.size - 1] = 0.0
        return matrix

    def _advance(self, phase: float, to_phase: float) -> Floats:
        opening = min(max(self.opening, phase), to_phase)
        before = self._stretch(opening - phase, self.size - 1)
        return before @ self._stretch(to_phase - opening, self.size)

    def _stretch(self, length: float, alive: int) -> Floats:
        matrix = np.eye(self.size + 2)
        if length > 0:
            counts = np.arange(alive)
            steps = counts - counts[:, None]
            matrix[:alive, :alive] = np.triu(poisson(counts, self.mean * length)[steps])
            matrix[:alive, TIME] = np.cumsum(pdtrc(counts, self.mean * length))[::-1] / self.mean
        return matrix
