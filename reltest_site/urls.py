from django.urls import include, path

from campaigns.views.acceptance.planner import SimulationPlanner
from campaigns.views.home import Home

handler400 = "reltest_site.bad_request.bad_request"

urlpatterns = [
    path("", Home.as_view(), name="home"),
    path("accounts/", include("accounts.urls")),
    path("api/v1/", include("reltest_site.api_urls")),
    path("planner/", include("campaigns.planner.urls")),
    path("planner/simulation/<slug:test>/", SimulationPlanner.as_view(), name="simulation-planner"),
    path("manual/", include("reltest_site.manual.urls")),
    path("campaigns/", include("campaigns.urls")),
    path("", include("reports.urls")),
]
