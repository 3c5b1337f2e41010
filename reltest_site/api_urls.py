"""Everything under /api/v1/."""

from django.urls import path

from campaigns.api import urls as campaigns
from campaigns.api.docs import unknown_route
from reports import api as reports

app_name = "api"

urlpatterns = [
    *campaigns.urlpatterns,
    *reports.urlpatterns,
    path("<path:rest>", unknown_route, name="unknown"),
]
