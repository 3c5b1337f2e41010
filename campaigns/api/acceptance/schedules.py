"""Parts lists, and the failures drawn from them."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns import access
from campaigns.api.acceptance.tables import TableFileInput, TableUpload
from campaigns.api.base.records import Detail, Records
from campaigns.api.base.serializers import Input, Instant, Name, Output, RecordOutput
from campaigns.api.base.views import Listing
from campaigns.api.entries import new_or_known
from campaigns.models import PartsList, ScheduleDraw
from campaigns.results import result_of
from campaigns.services import schedules
from importing.simulation.parts import read_parts
from plans.simulation.schedule import MOST_COMPONENTS, Component

MAX_MODES = 100


class FailureModeInput(Input):
    name = Name()
    weight = serializers.FloatField(default=1.0, min_value=1e-9, max_value=1e9)


class ComponentInput(Input):
    part = Name()
    family = Name()
    name = Name()
    rate = serializers.FloatField(min_value=0, max_value=1e15, help_text="In any one unit.")
    modes = serializers.ListField(child=FailureModeInput(), required=False, max_length=MAX_MODES)


class PartsListInput(Input):
    components = serializers.ListField(
        child=ComponentInput(), min_length=1, max_length=MOST_COMPONENTS
    )


class FailureModeOutput(Output):
    name = serializers.CharField()
    weight = serializers.FloatField()

    def to_representation(self, mode: tuple[str, float]) -> Any:
        return dict(zip(self.fields, mode, strict=True))


class ComponentOutput(Output):
    part = serializers.CharField()
    family = serializers.CharField()
    name = serializers.CharField()
    rate = serializers.FloatField()
    modes = FailureModeOutput(many=True)


class PartsListOutput(RecordOutput):
    administration_agreed_by = serializers.CharField(allow_null=True)
    administration_agreed_at = Instant(allow_null=True)
    supplier_agreed_by = serializers.CharField(allow_null=True)
    supplier_agreed_at = Instant(allow_null=True)


class WholePartsListOutput(PartsListOutput):
    components = ComponentOutput(many=True)


class DrawInput(Input):
    count = serializers.IntegerField(min_value=1)
    scheduled = serializers.IntegerField(
        min_value=0, help_text="The failures drawn so far. If that has changed, the answer is 409."
    )


class DrawOutput(RecordOutput):
    parts_list = serializers.IntegerField(source="parts_list_id")
    count = serializers.IntegerField()
    seed = serializers.CharField()


class ScheduledFailureOutput(Output):
    number = serializers.IntegerField()
    part = serializers.CharField()
    family = serializers.CharField()
    component = serializers.CharField()
    mode = serializers.CharField()


class ScheduleOutput(Output):
    trials_needed = serializers.IntegerField(help_text="The length that undecided tests call for.")
    failures = ScheduledFailureOutput(many=True)


class PartsLists(Records):
    tag = "Failure simulation"
    model = PartsList
    serializer_class: type[PartsListOutput] = PartsListOutput
    related = ("administration_agreed_by", "supplier_agreed_by")

    def submit(self, components: list[Component], file: Any = None) -> Response:
        with self.watching() as is_new:
            entered = schedules.submit_parts_list(self.user, self.campaign, components, file=file)
        return self.show(entered.pk, 201 if is_new(entered) else 200)


class PartsListList(PartsLists, Listing):
    """List parts lists. The last is the one in force."""

    def rows(self) -> QuerySet[Any]:
        return super().rows().defer("rows")

    @extend_schema(request=PartsListInput, responses=new_or_known(PartsListOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Enter a parts list, with your party's agreement.

        It replaces the last one, until failures are drawn. Sending the same list agrees to it.
        """
        return self.submit([_component(**one) for one in self.valid(PartsListInput)["components"]])


def _component(modes: Any = (), **names_and_rate: Any) -> Component:
    return Component(**names_and_rate, modes=tuple((one["name"], one["weight"]) for one in modes))


class UploadPartsList(PartsLists, TableUpload):
    @extend_schema(request=TableFileInput, responses=new_or_known(PartsListOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Enter a parts list from a file, with your party's agreement."""
        source, file = self.upload()
        return self.submit(read_parts(source)[0], file)


class PartsListDetail(PartsLists, Detail):
    """Read a parts list, with its components."""

    serializer_class = WholePartsListOutput


class AgreePartsList(PartsLists):
    @extend_schema(request=None)
    def post(self, request: Request, **route: Any) -> Response:
        """Agree to a parts list for your party."""
        self.valid(Input)
        return self.show(schedules.agree_parts_list(self.user, self.record(PartsList)).pk)


class DrawList(Records, Listing):
    """List the draws, with their seeds."""

    tag = "Failure simulation"
    write_roles = access.ADMINISTRATION
    model = ScheduleDraw
    serializer_class = DrawOutput

    @extend_schema(request=DrawInput, responses={201: DrawOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Draw failures to simulate from the agreed parts list."""
        draw = schedules.draw_failures(self.user, self.campaign, **self.valid(DrawInput))
        return self.show(draw.pk, 201)


class Schedule(Records):
    tag = "Failure simulation"

    @extend_schema(responses=ScheduleOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Read the failures to simulate, in order."""
        assessment = result_of(self.campaign).assessment
        failures = assessment.schedule.failures if assessment.schedule else ()
        shown = {"trials_needed": assessment.trials_needed, "failures": failures}
        return self.answer(ScheduleOutput, shown)
