from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analysis.trials import LONGEST_MINUTES
from campaigns.annotations import note_corrections
from campaigns.api.acceptance.tables import TableFileInput, TableUpload
from campaigns.api.base.filters import IdFilter
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, Text
from campaigns.api.base.views import Listing
from campaigns.api.corrections import ChangeInput, Correct, Void, VoidableOutput
from campaigns.api.entries import MAX_ROWS, BulkOutput, RecordFilters, new_or_known
from campaigns.models import Trial
from campaigns.services.trials import record_trial, record_trials
from importing.simulation.trials import TrialRow, read_trials
from plans.simulation.checks import MOST_TRIALS


def _minutes() -> serializers.FloatField:
    return serializers.FloatField(
        required=False, allow_null=True, min_value=0, max_value=LONGEST_MINUTES
    )


class TrialFields(Input):
    units = serializers.IntegerField(
        required=False,
        allow_null=True,
        min_value=1,
        max_value=MOST_TRIALS,
        help_text="How many units the failure was traced to; null if it was not traced.",
    )
    detection_minutes = _minutes()
    localisation_minutes = _minutes()
    repair_minutes = _minutes()
    restoration_minutes = _minutes()
    remarks = Text(required=False, allow_blank=True)


class TrialInput(TrialFields):
    number = serializers.IntegerField(min_value=1, max_value=MOST_TRIALS)
    detected = serializers.BooleanField()


class TrialChangeInput(ChangeInput, TrialFields):
    detected = serializers.BooleanField(required=False)


class TrialOutput(VoidableOutput):
    number = serializers.IntegerField(help_text="Of the failure in the schedule.")
    detected = serializers.BooleanField()
    units = serializers.IntegerField(allow_null=True)
    detection_minutes = serializers.FloatField(allow_null=True)
    localisation_minutes = serializers.FloatField(allow_null=True)
    repair_minutes = serializers.FloatField(allow_null=True)
    restoration_minutes = serializers.FloatField(allow_null=True)
    remarks = serializers.CharField()


class TrialFilters(RecordFilters):
    number = IdFilter()


class Trials(Records):
    tag = "Failure simulation"
    model = Trial
    serializer_class = TrialOutput

    def annotate(self, rows: list[Any]) -> None:
        note_corrections(rows)

    def record_many(self, rows: Sequence[TrialRow], file: Any = None) -> Response:
        created = record_trials(self.user, self.campaign, rows, file=file)
        return self.answer(BulkOutput, {"created": created}, 201 if created else 200)


class TrialList(Trials, Listing):
    """List trials."""

    filterset_class = TrialFilters

    @extend_schema(request=TrialInput, responses=new_or_known(TrialOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Record a trial.

        The same result again adds nothing; another result for the same number is refused.
        """
        sent = Trial(**self.valid(TrialInput))
        with self.watching() as is_new:
            trial = record_trial(
                self.user, self.campaign, sent.for_analysis(), remarks=sent.remarks
            )
        return self.show(trial.pk, 201 if is_new(trial) else 200)


class TrialBulk(Trials):
    @extend_schema(request=TrialInput(many=True), responses=new_or_known(BulkOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Record up to 1,000 trials, all or none."""
        sent = self.valid(TrialInput, many=True, min_length=1, max_length=MAX_ROWS)
        trials = (Trial(**values) for values in sent)
        return self.record_many([TrialRow(one.for_analysis(), one.remarks) for one in trials])


class UploadTrials(Trials, TableUpload):
    @extend_schema(request=TableFileInput, responses=new_or_known(BulkOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Record the trials in a file, all or none."""
        source, file = self.upload()
        return self.record_many(read_trials(source)[0], file)


class TrialDetail(Trials, Detail):
    """Read a trial."""


class CorrectTrial(Trials, Correct):
    """Correct a trial.

    From a supplier, a change to anything but the remarks waits for approval.
    """

    input_class = TrialChangeInput


class VoidTrial(Trials, Void):
    """Void a trial, so that it can be done again.

    From a supplier this waits for approval.
    """
