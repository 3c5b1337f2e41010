"""The supplier's agreement, countersignature and dissent."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns import access
from campaigns.api.base.records import Records
from campaigns.api.base.serializers import Input, Instant, Name, Output, RecordOutput, Text, example
from campaigns.api.base.views import CampaignEndpoint, Listing
from campaigns.models import Statement
from campaigns.models.statement import Stance
from campaigns.results import result_of
from campaigns.services import statements
from campaigns.statements.digests import result_digest, specification_digest
from campaigns.statements.position import SupplierPosition
from campaigns.statements.wording import Standing

TAG = "Campaigns"


class ConsentInput(Input):
    digest = Name(
        max_length=64,
        help_text="From `statements/position/`, read before what you consent to. If that has "
        "changed since, the answer is 409.",
    )


@example(text="Failure 3 followed a power cut at the site, and should not count.")
class DissentInput(Input):
    text = Text(help_text="Every later report prints it whole.")


class StatementOutput(RecordOutput):
    stance = serializers.ChoiceField(Stance.values)
    standing = serializers.ChoiceField([standing.value for standing in Standing])
    text = serializers.CharField(help_text="Of a dissent.")
    digest = serializers.CharField(help_text="Of the specification or the result at the time.")
    conclusion = serializers.CharField(help_text="At the time; empty unless it was closed.")
    logs_complete_through = Instant(allow_null=True)


class SpecificationPositionOutput(Output):
    agreed = serializers.BooleanField()
    sentence = serializers.CharField()
    digest = serializers.CharField(help_text="Of the specification as it is now.")


class ResultPositionOutput(Output):
    countersigned = serializers.BooleanField()
    dissents = serializers.BooleanField()
    sentence = serializers.CharField()
    digest = serializers.CharField(allow_null=True, help_text="Null unless the campaign is closed.")


class SupplierPositionOutput(Output):
    specification = SpecificationPositionOutput()
    result = ResultPositionOutput()


class Statements(Records):
    tag = TAG
    model = Statement
    serializer_class = StatementOutput
    write_roles: tuple[str, ...] = access.SUPPLIER

    def annotate(self, rows: list[Any]) -> None:
        position = SupplierPosition.of(self.campaign)
        for row in rows:
            row.standing = position.standing(row)

    def enter(self, service: Callable[..., Statement], shape: type[Input]) -> Response:
        values = self.valid(shape)
        with self.watching() as is_new:
            statement = service(self.user, self.campaign, **values)
        self.campaign.refresh_from_db()
        return self.show(statement.pk, 201 if is_new(statement) else 200)


class StatementList(Statements, Listing):
    """List the supplier's statements, oldest first."""


ENTERED = {200: StatementOutput, 201: StatementOutput}


class AgreeSpecification(Statements):
    @extend_schema(request=ConsentInput, responses=ENTERED)
    def post(self, request: Request, **route: Any) -> Response:
        """Agree to a draft's specification.

        The agreement lapses if the specification or a requirement changes.
        """
        return self.enter(statements.agree_specification, ConsentInput)


class Countersign(Statements):
    @extend_schema(request=ConsentInput, responses=ENTERED)
    def post(self, request: Request, **route: Any) -> Response:
        """Countersign a closed campaign's result.

        It lapses if the campaign is reopened or the result changes.
        """
        return self.enter(statements.countersign, ConsentInput)


class Dissent(Statements):
    write_roles = access.SUPPLIER_OR_STAND_IN

    @extend_schema(request=DissentInput, responses=ENTERED)
    def post(self, request: Request, **route: Any) -> Response:
        """Enter a statement of dissent.

        At any time after the first closing, even if the campaign has been reopened since.
        """
        return self.enter(statements.dissent, DissentInput)


class Position(CampaignEndpoint):
    tag = TAG

    @extend_schema(responses=SupplierPositionOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Read where the supplier stands, as page one of a report would say it."""
        campaign, position = self.campaign, SupplierPosition.of(self.campaign)
        is_closed = campaign.status in access.CLOSED
        specification = {
            "agreed": position.agreement is not None,
            "sentence": position.specification_sentence,
            "digest": specification_digest(campaign),
        }
        result = {
            "countersigned": position.countersignature is not None,
            "dissents": position.dissent is not None,
            "sentence": position.result_sentence,
            "digest": result_digest(result_of(campaign).assessment) if is_closed else None,
        }
        return self.answer(
            SupplierPositionOutput, {"specification": specification, "result": result}
        )
