from django.urls import include, path

from campaigns.views.home import Home

urlpatterns = [
    path("", Home.as_view(), name="home"),
    path("api/v1/", include("reltest_site.api_urls")),
    path("campaigns/", include("campaigns.urls")),
    path("", include("reports.urls")),
]
