from django.urls import path

from assessment.dashboard import views

app_name = "dashboard"
urlpatterns = [
    path("f/<slug:slug>/season/", views.season_so_far, name="season"),
    path("f/<slug:slug>/next-steps/", views.next_steps_page, name="next-steps"),
]
