from django.urls import path

from assessment.anglers import views

app_name = "anglers"
urlpatterns = [
    path("f/<slug:slug>/", views.water, name="water"),
    path("logbook/", views.logbook, name="logbook"),
    path("account/data/", views.my_data, name="my-data"),
]
