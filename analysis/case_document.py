"""A case's trials, predictions, parts and draws as JSON. Reports store these keys for good."""

from typing import Any

from analysis.prediction import Prediction, SupportingFile
from analysis.trials import Trial
from plans.simulation.duration import Activity
from plans.simulation.schedule import Component, Draw, Modes
from plans.simulation.typed import ObjectReader


def trial_to_json(trial: Trial) -> dict[str, Any]:
    return {
        "number": trial.number,
        "detected": trial.detected,
        "units": trial.units,
        "minutes": {str(activity): minutes for activity, minutes in trial.minutes.items()},
    }


def read_trial(stored: ObjectReader) -> Trial:
    return Trial(
        number=stored.required("number", int),
        detected=stored.required("detected", bool),
        units=stored.optional("units", int | None, None),
        minutes=stored.optional("minutes", dict[Activity, float], {}),
    )


def prediction_to_json(prediction: Prediction) -> dict[str, Any]:
    return {
        "requirement": prediction.requirement,
        "value": prediction.value,
        "statements": dict(prediction.statements),
        "files": [{"name": file.name, "sha256": file.sha256} for file in prediction.files],
        "sources_agreed": prediction.sources_agreed,
        "relies_on": list(prediction.relies_on),
    }


def read_prediction(stored: ObjectReader) -> Prediction:
    return Prediction(
        requirement=stored.required("requirement", str),
        value=stored.optional("value", float | None, None),
        statements=stored.optional("statements", dict[str, str], {}),
        files=tuple(map(_read_file, stored.objects("files", optional=True))),
        sources_agreed=stored.optional("sources_agreed", bool, False),
        relies_on=stored.optional("relies_on", tuple[str, ...], ()),
    )


def _read_file(stored: ObjectReader) -> SupportingFile:
    return SupportingFile(name=stored.required("name", str), sha256=stored.required("sha256", str))


def component_to_json(component: Component) -> dict[str, Any]:
    return {
        "part": component.part,
        "family": component.family,
        "name": component.name,
        "rate": component.rate,
        "modes": [[name, weight] for name, weight in component.modes],
    }


def read_component(stored: ObjectReader) -> Component:
    return Component(
        part=stored.required("part", str),
        family=stored.required("family", str),
        name=stored.required("name", str),
        rate=stored.required("rate", float),
        modes=stored.optional("modes", Modes, ()),
    )


def draw_to_json(draw: Draw) -> dict[str, Any]:
    return {"count": draw.count, "seed": draw.seed, "version": draw.version}


def read_draw(stored: ObjectReader) -> Draw:
    return Draw(
        count=stored.required("count", int),
        seed=stored.required("seed", str),
        version=stored.optional("version", int, 1),
    )
