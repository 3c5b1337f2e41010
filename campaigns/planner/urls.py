from django.urls import path

from campaigns.planner import adoption, views

urlpatterns = [
    path("", views.Compare.as_view(), name="planner"),
    path("printed/", views.Catalogue.as_view(), name="planner-catalogue"),
    path("confidence/", views.Demonstration.as_view(), name="planner-demonstration"),
    path("fixed/", views.Terminated.as_view(), name="planner-terminated"),
    path("sequential/", views.Sequential.as_view(), name="planner-sequential"),
    path("contract/", views.Contract.as_view(), name="planner-contract"),
    path("use/", adoption.Adopt.as_view(), name="planner-adopt"),
    path("plan.json", adoption.Download.as_view(), name="planner-download"),
]
