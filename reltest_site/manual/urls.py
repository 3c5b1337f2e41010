from django.urls import path

from reltest_site.manual import views

app_name = "manual"
urlpatterns = [
    path("", views.page, name="contents"),
    path("assets/<str:name>", views.file, name="file"),
    path("<slug:name>/", views.page, name="page"),
]
