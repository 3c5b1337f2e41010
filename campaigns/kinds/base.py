"""What a kind of requirement gives the pages, the API and the report."""

from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeVar

from django_stubs_ext import StrOrPromise
from rest_framework import serializers

from analysis.kinds import kind_named
from analysis.kinds.base import Kind
from campaigns.kinds.display import Table, Terms
from campaigns.kinds.forms import CriterionForm
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Characteristic, Method

C = TypeVar("C")  # the criterion
R = TypeVar("R")  # the result
Values = Mapping[str, Any]


class Shape(serializers.Serializer[Any]):
    # The keys of a request, which are the names of the form's fields too.
    pass


class Presentation(Generic[C, R]):
    """The form, the API's shape and the display of the kind in `analysis.kinds` of this name.

    The defaults suit a condition on the log, which needs no template and no route of its own.
    """

    name: str
    label: StrOrPromise  # also a requirement's title, unless it is given one
    meaning: StrOrPromise = ""
    clause: StrOrPromise = ""  # a contract's words for it. With these it is offered as a clause.
    method = Method.MEASUREMENT

    form_class: type[CriterionForm] | None = None
    shape: type[Shape] | None = None
    example: ClassVar[Values] = {}  # a made-up request, for the API's documentation
    design_route = ""  # under plans/, where the API shows a criterion without adding it

    terms_template = "campaigns/kinds/terms.html"
    evidence_template = "campaigns/kinds/evidence.html"
    report_template = "reports/findings/condition.html"

    @property
    def kind(self) -> Kind[C, R]:
        return kind_named(self.name)

    @property
    def characteristics(self) -> Mapping[str, StrOrPromise]:
        """What it can verify, as stored, with the labels."""
        return {self.name: self.label}

    @property
    def route_name(self) -> str:
        return f"add-{self.name}".replace("_", "-")

    def criterion(self, values: Values) -> C:
        """From a valid form or request. Raises InputError, naming the field at fault."""
        raise NotImplementedError

    def characteristic(self, criterion: C, /) -> str:
        return next(iter(self.characteristics))

    def title(self, criterion: C, /) -> StrOrPromise:
        return self.characteristics[self.characteristic(criterion)]

    def obstacle(self, campaign: Campaign) -> str:
        """Why this campaign cannot have such a requirement; empty if it can."""
        return ""

    def has_amounts(self, criterion: C, /) -> bool:
        """Whether it holds bare amounts, to which another unit would give another meaning."""
        return False

    def durations(self, criterion: C, /) -> list[tuple[StrOrPromise, float]]:
        """The test times that it states, to be shown in real time beside an acceleration factor."""
        return []

    def check(self, campaign: Campaign, requirement: Requirement, criterion: C, /) -> None:
        """Raise InputError if the criterion does not suit the campaign."""

    def terms(self, criterion: C, unit: str, result: R | None, /) -> Terms:
        """What is agreed, and its risks. It is shown from the form to the report."""
        raise NotImplementedError

    def tables(self, result: R, /) -> list[Table]:
        """The evidence, beside the figures that the kind's `working` gives."""
        return []

    def risks(self, criterion: C, /) -> dict[str, Any] | None:
        """For the API, where the stored form does not hold them."""
        return None

    def design_to_json(self, criterion: C, /) -> dict[str, Any]:
        return self.kind.to_document(criterion) | {"risks": self.risks(criterion)}


def standard(*characteristics: str) -> dict[str, StrOrPromise]:
    """Those of T/N 45-01, with their labels."""
    return {each: Characteristic(each).label for each in characteristics}
