from django.urls import path

from assessment.survey import views

app_name = "survey"
urlpatterns = [path("f/<slug:slug>/depletion/", views.dashboard, name="dashboard")]
