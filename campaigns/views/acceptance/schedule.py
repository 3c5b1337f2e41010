"""The parts list, the schedule drawn from it, and its worksheet."""

import csv
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _

from analysis.acceptance import Assessment, Finding
from analysis.requirement import SIMULATED_KINDS
from campaigns import access
from campaigns.annotations import note_corrections
from campaigns.forms.simulation import DrawForm, TableForm
from campaigns.models import PartsList, ScheduleDraw, Trial
from campaigns.results import result_of
from campaigns.results.evidence import current_parts_list
from campaigns.services import schedules
from campaigns.services.attachments import attachments_of
from campaigns.views.base import CampaignForm, CampaignList, CampaignView
from importing.simulation.parts import read_parts
from importing.values.formula_escaping import escape_formulas
from plans.simulation.duration import Activity
from plans.simulation.schedule import ScheduledFailure

SHEET_HEADER = (
    *("Trial", "Part", "Family", "Component", "Failure mode", "Detected", "Units"),
    *(f"{activity.capitalize()} time (min)" for activity in Activity),
    "Remarks",
)


class SimulationView(CampaignView):
    tab = "campaigns:simulation"

    @cached_property
    def assessment(self) -> Assessment:
        return result_of(self.campaign).assessment

    @cached_property
    def parts_list(self) -> PartsList | None:
        return current_parts_list(self.campaign)

    @cached_property
    def draws(self) -> list[ScheduleDraw]:
        return list(self.records(ScheduleDraw).select_related("logged_by"))

    @property
    def scheduled(self) -> tuple[ScheduledFailure, ...]:
        return self.assessment.schedule.failures if self.assessment.schedule else ()

    @property
    def tests(self) -> list[Finding]:
        return [finding for finding in self.assessment.findings if finding.kind in SIMULATED_KINDS]

    @property
    def awaits_my_agreement(self) -> bool:
        parts_list = self.parts_list
        return bool(self.may_prepare and parts_list and not parts_list.is_agreed_by(self.role))

    def cancel_url(self) -> str:
        return self.url("simulation")


class Simulation(SimulationView, CampaignList):
    template_name = "campaigns/acceptance/simulation.html"
    title = _("Failure simulation")

    def get_queryset(self) -> Any:
        return self.scheduled

    def annotate(self, rows: list[Any]) -> None:
        """Each failure with its trial; failing that, with its last void one."""
        recorded = self.records(Trial).filter(number__in=[row.number for row in rows])
        trials = {trial.number: trial for trial in recorded.order_by("-voided", "pk")}
        note_corrections(list(trials.values()))
        rows[:] = [(row, trials.get(row.number)) for row in rows]

    def source_files(self) -> Any:
        return attachments_of(self.draws[:1])


class Worksheet(SimulationView, CampaignList):
    template_name = "campaigns/acceptance/worksheet.html"
    title = _("Worksheet")
    paginate_by = 1000

    def get_queryset(self) -> Any:
        return self.scheduled


class WorksheetFile(SimulationView):
    """The schedule with the results so far. Filled in, it can be uploaded as it is."""

    def get(self, request: HttpRequest, campaign_id: int) -> HttpResponse:
        response = HttpResponse(
            "\N{BYTE ORDER MARK}",
            content_type="text/csv; charset=utf-8",
            headers={"Content-Disposition": 'attachment; filename="worksheet.csv"'},
        )
        trials = {trial.number: trial for trial in self.records(Trial).filter(voided=False)}
        writer = csv.writer(response)
        writer.writerow(SHEET_HEADER)
        for one in self.scheduled:
            failure = (one.number, one.part, one.family, one.component, one.mode)
            writer.writerow(escape_formulas([*failure, *_result_cells(trials.get(one.number))]))
        return response


def _result_cells(trial: Trial | None) -> list[Any]:
    if trial is None:
        return [""] * (len(Activity) + 3)
    minutes = map(trial.for_analysis().minutes.get, Activity)
    return ["yes" if trial.detected else "no", trial.units, *minutes, trial.remarks]


class Parts(SimulationView, CampaignList):
    template_name = "campaigns/acceptance/parts.html"
    title = _("Parts list")

    def get_queryset(self) -> Any:
        components, words = self.parts_list.components() if self.parts_list else (), self.search
        return [
            one
            for one in components
            if words.casefold() in f"{one.part} {one.family} {one.name}".casefold()
        ]

    def source_files(self) -> Any:
        return attachments_of([self.parts_list] if self.parts_list else [])


class TableUpload(SimulationView, CampaignForm):
    form_class = TableForm
    in_one_transaction = False  # Reading a workbook takes a while, and a repeat adds nothing.

    def warn(self, notices: Any) -> None:
        for notice in notices:
            messages.warning(self.request, str(notice))


class EnterParts(TableUpload):
    statuses = access.NOT_CLOSED
    title = _("Enter the parts list")
    preface = "campaigns/acceptance/parts_format.html"
    submit_label = _("Save the list and agree to it")
    done_message = _("The parts list was saved, and your side has agreed to it.")

    def perform(self, form: TableForm) -> str:
        source, file = form.source()
        components, notices = read_parts(source)
        schedules.submit_parts_list(self.user, self.campaign, components, file=file)
        self.warn(notices)
        return self.url("parts")


class AgreeParts(SimulationView, CampaignForm):
    statuses = access.NOT_CLOSED
    title = _("Agree to the parts list")
    intro = _(
        "The failures to simulate are drawn at random from this list, in proportion to its failure "
        "rates. After the first draw, the list can no longer be replaced."
    )
    preface = "campaigns/acceptance/list_to_agree.html"
    submit_label = _("Agree")
    done_message = _("Your side has agreed to the parts list.")

    def load(self) -> None:
        self.target = self.record(PartsList)

    def perform(self, form: Any) -> str:
        schedules.agree_parts_list(self.user, self.target)
        return self.cancel_url()


class DrawFailures(SimulationView, CampaignForm):
    roles = access.ADMINISTRATION
    form_class = DrawForm
    title = _("Draw the failures to simulate")
    intro = _(
        "If the tests need more failures, their number is filled in below. They are drawn at "
        "random, so nobody can choose them, and a draw cannot be undone. You can draw more later, "
        "if a test of a mean duration needs them."
    )
    submit_label = _("Draw")
    done_message = _("The failures to simulate were drawn.")

    def get_initial(self) -> dict[str, Any]:
        return {"count": self.assessment.trials_to_draw or None, "scheduled": len(self.scheduled)}

    def perform(self, form: DrawForm) -> str:
        schedules.draw_failures(self.user, self.campaign, **form.cleaned_data)
        return self.cancel_url()
