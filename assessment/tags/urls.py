from django.urls import path

from assessment.tags import views

app_name = "tags"
urlpatterns = [
    path("f/<slug:slug>/tag-estimate/", views.estimate, name="estimate"),
    path("f/<slug:slug>/tag-estimate/deaths/", views.deaths, name="deaths"),
]
