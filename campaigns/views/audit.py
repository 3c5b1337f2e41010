"""Browsing, exporting and checking a campaign's audit trail."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpRequest, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from campaigns.audit.page_values import changes_for_a_page
from campaigns.audit.verify import check_campaign
from campaigns.downloads import trail_response
from campaigns.models import AuditEntry
from campaigns.searching import AUDIT_FIELDS
from campaigns.views.base import CampaignList, CampaignPage, CampaignView

MAX_RECORDS_SHOWN = 50


class AuditTrail(CampaignList):
    template_name = "campaigns/audit.html"
    tab = "campaigns:audit"
    title = _("Audit trail")

    def get_queryset(self) -> QuerySet[AuditEntry]:
        entries = AuditEntry.objects.filter(campaign=self.campaign).defer("changes").reverse()
        return entries.filter(self.matching(*AUDIT_FIELDS))


class AuditEntryPage(CampaignPage):
    template_name = "campaigns/audit_entry.html"
    tab = "campaigns:audit"
    title = _("Audit entry")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        entry = get_object_or_404(AuditEntry, campaign=self.campaign, sequence=context["sequence"])
        records = changes_for_a_page(entry, self.campaign, MAX_RECORDS_SHOWN + 1)
        return super().get_context_data(
            entry=entry,
            records=records[:MAX_RECORDS_SHOWN],
            is_cut=len(records) > MAX_RECORDS_SHOWN,
        )


class CheckAuditTrail(CampaignPage):
    template_name = "campaigns/audit_check.html"
    tab = "campaigns:audit"
    title = _("Check of the audit trail")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        checked, faults = check_campaign(self.campaign.pk, MAX_RECORDS_SHOWN)
        return super().get_context_data(checked=checked, faults=faults)


class ExportAuditTrail(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int, ending: str) -> StreamingHttpResponse:
        return trail_response(self.campaign, ending)
