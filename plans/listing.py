"""The printed plans as JSON, the same from the API and from the command line."""

from typing import Any

from plans.catalogue import catalogue_names, listed_plans
from plans.document import to_document
from plans.mil781 import ALL_PLANS_NOTE, mil_names
from plans.plan import Stated
from plans.text import gettext as _


def catalogue_to_json() -> dict[str, Any]:
    """MIL-HDBK-781's plans stand apart, since programs take all of `plans` to be scaled by m0."""
    return {
        "plans": [to_document(plan) for plan in listed_plans(catalogue_names(), Stated.M0)],
        "mil_plans": [to_document(plan) for plan in listed_plans(mil_names(), Stated.M1)],
        "mil_note": _(ALL_PLANS_NOTE),
    }
