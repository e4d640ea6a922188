from django.urls import path

from assessment.runs import views

app_name = "runs"
urlpatterns = [
    path("f/<slug:slug>/runs/start/", views.start, name="start"),
    path("f/<slug:slug>/runs/<int:pk>/progress/", views.progress, name="progress"),
]
