from django.urls import path

from assessment.cpue import views

app_name = "cpue"
urlpatterns = [path("f/<slug:slug>/catch-rate/", views.index, name="index")]
