from django.urls import path

from reports import views

app_name = "reports"
urlpatterns = [
    path("campaigns/<int:campaign_id>/reports/", views.ReportList.as_view(), name="list"),
    path("campaigns/<int:campaign_id>/reports/issue/", views.Issue.as_view(), name="issue"),
    path("campaigns/<int:campaign_id>/reports/draft.pdf", views.Draft.as_view(), name="draft"),
    path(
        "campaigns/<int:campaign_id>/reports/<int:pk>.pdf",
        views.Download.as_view(),
        name="download",
    ),
    path("verify/", views.Verify.as_view(), name="verify"),
    path("verify/certificate.pem", views.Certificates.as_view(), name="certificate"),
]
