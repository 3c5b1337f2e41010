"""Everything under /api/v1/."""

from campaigns.api import urls as campaigns

app_name = "api"

urlpatterns = [
    *campaigns.urlpatterns,
]
