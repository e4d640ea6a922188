from django.urls import path

from assessment.runs import views

app_name = "runs"
urlpatterns = [
    path("f/<slug:slug>/runs/", views.run_list, name="list"),
    path("f/<slug:slug>/runs/<int:pk>/", views.run_page, name="run"),
    path("f/<slug:slug>/runs/<int:pk>/publish/", views.publish, name="publish"),
    path("f/<slug:slug>/runs/<int:pk>/withdraw/", views.withdraw, name="withdraw"),
    path("f/<slug:slug>/runs/start/", views.start, name="start"),
    path("f/<slug:slug>/runs/<int:pk>/progress/", views.progress, name="progress"),
]
