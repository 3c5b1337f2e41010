"""A campaign's pages, all under campaigns/<id>/."""

from django.urls import URLPattern, URLResolver, include, path

from campaigns.views import (
    approvals,
    attachments,
    audit,
    corrections,
    exclusions,
    failures,
    items,
    setup,
    time,
    verdict,
)

app_name = "campaigns"

PAGES = [
    ("", verdict.Overview, "overview"),
    ("specification/", setup.Specification, "specification"),
    ("edit/", setup.EditCampaign, "edit"),
    ("start/", setup.StartCampaign, "start"),
    ("close/", setup.CloseCampaign, "close"),
    ("reopen/", setup.ReopenCampaign, "reopen"),
    ("requirements/add/mtbf/", setup.AddFieldRequirement, "add-field-requirement"),
    ("requirements/<int:pk>/", verdict.RequirementPage, "requirement"),
    ("requirements/<int:pk>/<slug:name>.svg", verdict.Chart, "chart"),
    ("requirements/<int:pk>/plan/", setup.ChangePlan, "change-plan"),
    ("requirements/<int:pk>/remove/", setup.RemoveRequirement, "remove-requirement"),
    ("items/", items.ItemList, "items"),
    ("items/add/", items.AddItems, "add-items"),
    ("items/suggestions/", items.ItemSuggestions, "item-suggestions"),
    ("items/start-or-stop/", items.StartOrStop, "start-or-stop"),
    ("items/<int:pk>/", items.ItemHistory, "item"),
    ("items/<int:pk>/back-in-service/", items.BackInService, "back-in-service"),
    ("periods/", time.PeriodList, "periods"),
    ("periods/log/", time.LogPeriod, "log-period"),
    ("readings/", time.ReadingList, "readings"),
    ("readings/log/", time.LogReading, "log-reading"),
    ("failures/", failures.FailureList, "failures"),
    ("failures/log/", failures.LogFailure, "log-failure"),
    ("failures/types/", failures.FailureTypeSuggestions, "failure-type-suggestions"),
    ("failures/<int:pk>/", failures.FailurePage, "failure"),
    ("failures/<int:pk>/exclude/", exclusions.ProposeExclusion, "propose-exclusion"),
    ("corrective-actions/propose/", exclusions.ProposeCorrectiveAction, "propose-action"),
    ("corrective-actions/<int:pk>/", exclusions.CorrectiveActionPage, "corrective-action"),
    ("corrective-actions/<int:pk>/agree/", exclusions.AgreeCorrectiveAction, "agree-action"),
    ("approvals/", approvals.ApprovalList, "approvals"),
    ("approvals/<slug:kind>/<int:pk>/approve/", approvals.Approve, "approve"),
    ("approvals/<slug:kind>/<int:pk>/decline/", approvals.Decline, "decline"),
    ("approvals/<slug:kind>/<int:pk>/withdraw/", approvals.Withdraw, "withdraw"),
    ("approvals/<slug:kind>/<int:pk>/revoke/", approvals.Revoke, "revoke"),
    ("records/<slug:kind>/<int:pk>/correct/", corrections.Correct, "correct"),
    ("records/<slug:kind>/<int:pk>/void/", corrections.Void, "void"),
    ("records/<slug:kind>/<int:pk>/attach/", attachments.Attach, "attach"),
    ("corrections/<int:pk>/", corrections.CorrectionPage, "correction"),
    ("attachments/<int:pk>/", attachments.Download, "attachment"),
    ("audit/", audit.AuditTrail, "audit"),
    ("audit/<int:sequence>/", audit.AuditEntryPage, "audit-entry"),
    ("audit/check/", audit.CheckAuditTrail, "audit-check"),
    ("audit/export.<slug:ending>", audit.ExportAuditTrail, "audit-export"),
]

urlpatterns: list[URLPattern | URLResolver] = [
    path("new/", setup.NewCampaign.as_view(), name="new"),
    path(
        "<int:campaign_id>/",
        include([path(route, view.as_view(), name=name) for route, view, name in PAGES]),
    ),
]
