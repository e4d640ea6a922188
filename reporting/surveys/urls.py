from django.urls import path

from reporting.surveys import views

app_name = "surveys"
urlpatterns = [
    path("f/<slug:slug>/interviews/", views.interviews, name="interviews"),
    path("f/<slug:slug>/interviews/new/", views.interview, name="interview"),
    path("f/<slug:slug>/interviews/<uuid:uuid>/", views.correct, name="correct"),
    path("f/<slug:slug>/interviews/<uuid:uuid>/remove/", views.remove, name="remove"),
    path("f/<slug:slug>/interviews/<uuid:uuid>/match/", views.settle, name="settle"),
]
