from django.urls import path

from reporting.fishery.views import ledgers, review

app_name = "fishery"
urlpatterns = [
    path("f/<slug:slug>/review/", review.review, name="review"),
    path("f/<slug:slug>/records/", ledgers.records, name="records"),
    path("f/<slug:slug>/records/<slug:key>/", ledgers.ledger_page, name="ledger"),
    path("f/<slug:slug>/records/<slug:key>/<int:pk>/", ledgers.correct, name="correct"),
    path("f/<slug:slug>/records/<slug:key>/<int:pk>/remove/", ledgers.remove, name="remove"),
]
