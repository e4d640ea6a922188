from django.urls import path

from reporting.fishery.api.events import Events
from reporting.fishery.api.fisheries import OneFishery
from reporting.fishery.api.ledgers import routes_of
from reporting.fishery.ledger import LEDGERS

urlpatterns = [
    path("", OneFishery.as_view(), name="fishery"),
    path("events/", Events.as_view(), name="events"),
    *(route for ledger in LEDGERS.values() for route in routes_of(ledger)),
]
