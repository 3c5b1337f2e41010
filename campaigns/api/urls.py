"""The routes under /api/v1/. `reltest_site.api_urls` joins them with those of the reports."""

from collections.abc import Iterable

from django.urls import URLPattern, path

from campaigns.api import (
    account,
    approvals,
    attachments,
    audit,
    campaigns,
    classifications,
    corrections,
    corrective_actions,
    docs,
    failures,
    imports,
    items,
    members,
    periods,
    plans,
    readings,
    requirements,
    result,
    reversals,
    running,
    sign_offs,
    site,
    statements,
    uploads,
)
from campaigns.api.acceptance import routes as acceptance
from campaigns.api.base.views import Endpoint

Route = tuple[str, type[Endpoint], str]

ROUTES: list[Route] = [
    ("plans/", plans.Catalogue, "plans"),
    ("plans/printed/", plans.CataloguePlan, "printed-plan"),
    ("plans/terminated/", plans.Terminated, "terminated-plan"),
    ("plans/sequential/", plans.Sequential, "sequential-plan"),
    ("plans/contract/", plans.Contract, "contract-plan"),
    ("plans/comparison/", plans.Comparison, "plan-comparison"),
    *acceptance.ROUTES,
    ("me/", account.Me, "me"),
    ("me/password/", account.ChangePassword, "password"),
    ("tokens/", account.TokenList, "tokens"),
    ("tokens/<int:pk>/", account.RevokeToken, "token"),
    ("campaigns/", campaigns.CampaignList, "campaigns"),
    ("campaigns/join/", members.Join, "join"),
    ("site/people/", site.PersonList, "people"),
    ("site/people/<int:pk>/deactivate/", site.Deactivate, "deactivate"),
    ("site/people/<int:pk>/reactivate/", site.Reactivate, "reactivate"),
    ("site/people/<int:pk>/promote/", site.Promote, "promote"),
    ("site/people/<int:pk>/dismiss/", site.Dismiss, "dismiss"),
    ("site/people/<int:pk>/unlock/", site.Unlock, "unlock"),
    ("site/organisations/", site.OrganisationList, "organisations"),
    ("site/invitations/", site.InvitationList, "site-invitations"),
    ("site/invitations/<int:pk>/", site.RevokeInvitation, "site-invitation"),
    ("site/events/", site.EventList, "events"),
]

# Under campaigns/<id>/.
CAMPAIGN_ROUTES: list[Route] = [
    ("", campaigns.CampaignDetail, "campaign"),
    ("start/", campaigns.StartCampaign, "start"),
    ("close/", campaigns.CloseCampaign, "close"),
    ("reopen/", campaigns.ReopenCampaign, "reopen"),
    ("result/", result.CampaignResult, "result"),
    ("sign-offs/", sign_offs.SignOffList, "sign-offs"),
    ("reversals/<int:sequence>/accept/", reversals.AcceptReversal, "accept-reversal"),
    ("requirements/", requirements.RequirementList, "requirements"),
    ("requirements/<int:pk>/", requirements.RequirementDetail, "requirement"),
    *acceptance.CAMPAIGN_ROUTES,
    ("statements/", statements.StatementList, "statements"),
    ("statements/position/", statements.Position, "supplier-position"),
    ("statements/agree/", statements.AgreeSpecification, "agree-specification"),
    ("statements/countersign/", statements.Countersign, "countersign"),
    ("statements/dissent/", statements.Dissent, "dissent"),
    ("members/", members.MemberList, "members"),
    ("members/<int:pk>/remove/", members.RemoveMember, "remove-member"),
    ("invitations/", members.InvitationList, "invitations"),
    ("invitations/<int:pk>/", members.RevokeInvitation, "invitation"),
    ("items/", items.ItemList, "items"),
    ("items/bulk/", items.ItemBulk, "items-bulk"),
    ("items/start/", running.StartItems, "start-items"),
    ("items/stop/", running.StopItems, "stop-items"),
    ("items/back-in-service/", running.BackInService, "back-in-service"),
    ("items/<int:pk>/", items.ItemDetail, "item"),
    ("items/<int:pk>/correct/", items.CorrectItem, "correct-item"),
    ("items/<int:pk>/void/", items.VoidItem, "void-item"),
    ("periods/", periods.PeriodList, "periods"),
    ("periods/bulk/", periods.PeriodBulk, "periods-bulk"),
    ("periods/<int:pk>/", periods.PeriodDetail, "period"),
    ("periods/<int:pk>/correct/", periods.CorrectPeriod, "correct-period"),
    ("periods/<int:pk>/void/", periods.VoidPeriod, "void-period"),
    ("readings/", readings.ReadingList, "readings"),
    ("readings/bulk/", readings.ReadingBulk, "readings-bulk"),
    ("readings/<int:pk>/", readings.ReadingDetail, "reading"),
    ("readings/<int:pk>/correct/", readings.CorrectReading, "correct-reading"),
    ("readings/<int:pk>/void/", readings.VoidReading, "void-reading"),
    ("failures/", failures.FailureList, "failures"),
    ("failures/bulk/", failures.FailureBulk, "failures-bulk"),
    ("failures/<int:pk>/", failures.FailureDetail, "failure"),
    ("failures/<int:pk>/correct/", failures.CorrectFailure, "correct-failure"),
    ("failures/<int:pk>/void/", failures.VoidFailure, "void-failure"),
    ("classifications/", classifications.ClassificationList, "classifications"),
    ("classifications/<int:pk>/", classifications.ClassificationDetail, "classification"),
    ("corrective-actions/", corrective_actions.CorrectiveActionList, "corrective-actions"),
    ("corrective-actions/<int:pk>/", corrective_actions.ActionDetail, "corrective-action"),
    ("corrective-actions/<int:pk>/agree/", corrective_actions.AgreeCorrectiveAction, "agree"),
    ("corrections/", corrections.CorrectionList, "corrections"),
    ("corrections/<int:pk>/", corrections.CorrectionDetail, "correction"),
    ("approvals/", approvals.ApprovalList, "approvals"),
    ("approvals/<slug:kind>/<int:pk>/approve/", approvals.Approve, "approve"),
    ("approvals/<slug:kind>/<int:pk>/decline/", approvals.Decline, "decline"),
    ("approvals/<slug:kind>/<int:pk>/withdraw/", approvals.Withdraw, "withdraw"),
    ("approvals/<slug:kind>/<int:pk>/revoke/", approvals.Revoke, "revoke"),
    ("attachments/", attachments.AttachmentList, "attachments"),
    ("attachments/<int:pk>/download/", attachments.DownloadAttachment, "download-attachment"),
    ("uploads/", uploads.UploadList, "uploads"),
    ("uploads/<int:pk>/", uploads.UploadDetail, "upload"),
    ("uploads/<int:pk>/revise/", uploads.ReviseUpload, "revise-upload"),
    ("uploads/<int:pk>/confirm/", uploads.ConfirmUpload, "confirm-upload"),
    ("imports/", imports.ImportList, "imports"),
    ("imports/<int:pk>/", imports.ImportDetail, "import"),
    ("imports/<int:pk>/withdraw/", imports.WithdrawImport, "withdraw-import"),
    ("imports/files/<int:pk>/download/", imports.DownloadSource, "download-import-file"),
    ("export/<str:name>/", imports.Export, "export"),
    ("audit/", audit.AuditList, "audit"),
    ("audit/<int:sequence>/", audit.AuditDetail, "audit-entry"),
    ("audit/export/", audit.ExportAudit, "export-audit"),
    ("audit/check/", audit.CheckAudit, "check-audit"),
]


def patterns(routes: Iterable[Route], prefix: str = "") -> list[URLPattern]:
    return [path(prefix + route, view.as_view(), name=name) for route, view, name in routes]


def campaign_patterns(routes: Iterable[Route]) -> list[URLPattern]:
    return patterns(routes, "campaigns/<int:campaign_id>/")


urlpatterns = [
    path("schema/", docs.Schema.as_view(), name="schema"),
    path("docs/", docs.Docs.as_view(), name="docs"),
    *patterns(ROUTES),
    *campaign_patterns(CAMPAIGN_ROUTES),
]
