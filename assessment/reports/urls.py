from django.urls import path

from assessment.reports import views

app_name = "reports"
urlpatterns = [
    path("f/<slug:slug>/reports/", views.index, name="index"),
    path("f/<slug:slug>/reports/<int:pk>/", views.issued, name="issued"),
    path("f/<slug:slug>/reports/bundle/", views.bundle, name="bundle"),
    path("f/<slug:slug>/reports/darwin-core/", views.darwin_core, name="darwin_core"),
]
