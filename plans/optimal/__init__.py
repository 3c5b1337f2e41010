"""Sequential plans with the least expected time for given true risks and a given longest time."""

from plans.optimal.design import MOST_ROWS, Objective, optimal_plan, shortest_max_time

__all__ = ["MOST_ROWS", "Objective", "optimal_plan", "shortest_max_time"]
