from django.urls import include, path

from campaigns.views.home import Home

urlpatterns = [
    path("", Home.as_view(), name="home"),
    path("campaigns/", include("campaigns.urls")),
    path("", include("reports.urls")),
]
