from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models.users import Role
from analysis import Evaluation
from analysis.kinds import KINDS
from analysis.months import Month
from analysis.reservations import Circumstances
from campaigns import access
from campaigns.api.base.serializers import Instant, Output
from campaigns.api.base.views import CampaignEndpoint
from campaigns.api.reversals import OUTCOMES, ReversalOutput
from campaigns.circumstances import stated_reservations
from campaigns.forecast import forecast_of
from campaigns.results import result_of
from campaigns.results.summary import NO_VERDICT, verdict_code
from campaigns.reversals import known_reversals, reversals_known_from
from campaigns.services.proposals import count_pending
from campaigns.sign_offs import SignOffs, verdict_on_agreed_data

VERDICTS = [*OUTCOMES, NO_VERDICT]


class MonthOutput(Output):
    first_day = serializers.DateField(help_text="In the campaign's time zone.")
    time = serializers.FloatField()
    real_time = serializers.SerializerMethodField(help_text="Without the acceleration factor.")
    failures = serializers.IntegerField()

    def get_real_time(self, month: Month) -> float:
        return month.time / self.context["view"].campaign.factor


class FailureTypeOutput(Output):
    failure_type = serializers.CharField(source="label", help_text="Empty if none was stated.")
    count = serializers.IntegerField()


class ForecastOutput(Output):
    passes_at = Instant(allow_null=True, help_text="If nothing fails. Null if there is no date.")
    is_estimate = serializers.BooleanField(help_text="True if it assumes the recent rate of use.")
    grounds = serializers.CharField(help_text="What the date rests on, or why there is none.")


class FindingOutput(Output):
    key = serializers.CharField(help_text="The requirement's id.")
    title = serializers.CharField()
    kind = serializers.ChoiceField([str(kind.name) for kind in KINDS])
    verdict = serializers.ChoiceField(VERDICTS)
    provisional = serializers.BooleanField(
        default=False, help_text="A condition that has only not been broken so far."
    )
    text = serializers.DictField(help_text="The finding in words.")
    result = serializers.DictField(help_text="For field data, as `reltest evaluate --json`.")
    months = MonthOutput(many=True, required=False, help_text="For field data.")
    failure_types = FailureTypeOutput(many=True, required=False, help_text="The commonest.")
    forecast = ForecastOutput(required=False, help_text="While a field test is undecided.")


class ReservationOutput(Output):
    code = serializers.CharField()
    text = serializers.CharField()
    requirement = serializers.CharField(allow_null=True, help_text="Null if it concerns them all.")


class ResultOutput(Output):
    as_of = Instant(help_text="The time up to which open periods were counted.")
    provisional = serializers.BooleanField(help_text="True until the campaign is closed.")
    audit_head = serializers.CharField(help_text="The hash of the last entry taken into account.")
    version = serializers.IntegerField(help_text="Of this format.")
    conclusion = serializers.ChoiceField(VERDICTS)
    sentence = serializers.CharField()
    reservations = ReservationOutput(many=True, help_text="All that puts the verdict in doubt.")
    reversals = ReversalOutput(many=True, help_text="Actions that undid a decision.")
    reversals_known_from = Instant(
        allow_null=True, help_text="The campaign's start, unless its trail is broken."
    )
    agreed_through = Instant(allow_null=True, help_text="The earlier of the parties' sign-offs.")
    agreed_conclusion = serializers.ChoiceField(VERDICTS, help_text="On the log up to then.")
    behind = serializers.ListField(
        child=serializers.ChoiceField(Role.values), help_text="Who has a sign-off to make."
    )
    findings = FindingOutput(many=True)
    schedule = serializers.ListField(
        child=serializers.DictField(), allow_null=True, help_text="The failures to simulate."
    )


class CampaignResult(CampaignEndpoint):
    tag = "Campaigns"

    @extend_schema(responses=ResultOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Read the verdict, with all the figures behind it.

        A draft has none yet.
        """
        access.require_status(self.campaign, access.STARTED)
        result = result_of(self.campaign)
        assessment = result.assessment.to_json()
        assessment["conclusion"] = verdict_code(result.assessment.conclusion)
        for finding, found in zip(assessment["findings"], result.assessment.findings, strict=True):
            finding["verdict"] = verdict_code(found.verdict)
            if isinstance(found.result, Evaluation):
                finding |= self._overview(found.result)
            for line in finding["result"].get("breakdown", ()):
                line["failure"] = int(result.failure_ids[line["row"]])
        circumstances = Circumstances(
            # By the result's own date, since the campaign may have been reopened a moment ago.
            closed=result.as_of == self.campaign.logs_complete_through,
            pending_proposals=count_pending(self.campaign.pk),
            stated=stated_reservations(self.campaign, result),
        )
        agreed, positions = self.campaign.agreed_through, SignOffs.of(self.campaign).positions
        standing = {
            "as_of": result.as_of,
            "provisional": not circumstances.closed,
            "reservations": result.assessment.reservations(circumstances),
            "audit_head": result.audit_head,
            "reversals": known_reversals(self.campaign),
            "reversals_known_from": reversals_known_from(self.campaign),
            "agreed_through": agreed,
            "agreed_conclusion": verdict_code(verdict_on_agreed_data(result.assessment, agreed)),
            "behind": [role for role, position in positions.items() if position.is_behind],
        }
        return self.answer(ResultOutput, standing | assessment)

    def _overview(self, evaluation: Evaluation) -> dict[str, Any]:
        types = evaluation.failure_types.bars if evaluation.failure_types else ()
        shown: dict[str, Any] = {"months": evaluation.months, "failure_types": types}
        if evaluation.needed and self.campaign.status in access.RUNNING:
            shown["forecast"] = forecast_of(self.campaign, evaluation, evaluation.needed)
        return shown
