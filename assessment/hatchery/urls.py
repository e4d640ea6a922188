from django.urls import path

from assessment.hatchery import views

app_name = "hatchery"
urlpatterns = [path("f/<slug:slug>/hatchery/", views.dashboard, name="dashboard")]
