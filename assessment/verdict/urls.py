from django.urls import include, path

from assessment.verdict import views
from assessment.verdict.home import home

pages = [
    path("verdict/", views.verdict_page, name="verdict"),
    path("verdict/alerts/", views.alert_list, name="alerts"),
    path("verdict/alerts/<int:pk>/seen/", views.seen, name="seen"),
    path("runs/compare/", views.compare, name="compare"),
]
urlpatterns = [path("", home, name="home"), path("f/<slug:slug>/", include((pages, "verdict")))]
