from django.urls import path

from assessment.planning import views

app_name = "planning"
urlpatterns = [
    path("f/<slug:slug>/planning/", views.replay, name="index"),
    path("f/<slug:slug>/planning/tags/", views.tags, name="tags"),
]
