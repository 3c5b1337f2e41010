"""The parts of a finding as JSON. Reports store these keys, and programs read them."""

from typing import Any

from analysis.kinds.base import Words
from plans.simulation.schedule import Schedule


def words_to_json(words: Words) -> dict[str, Any]:
    return {
        "specified": words.specified,
        "found": words.found,
        "method": words.method,
        "sentence": words.sentence,
        "reservations": list(words.reservations),
    }


def schedule_to_json(schedule: Schedule) -> list[dict[str, Any]]:
    return [
        {
            "number": failure.number,
            "part": failure.part,
            "family": failure.family,
            "component": failure.component,
            "mode": failure.mode,
        }
        for failure in schedule.failures
    ]
