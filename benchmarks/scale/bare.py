"""The yardstick for sheets: no sign-in, no validation, one row in a table with no index but its key."""

from django.db import models
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.csrf import csrf_exempt

from config import urls


class BareRow(models.Model):
    number = models.IntegerField()

    class Meta:
        app_label = "benchmarks"
        db_table = "bare_row"

    def __str__(self) -> str:
        return str(self.number)


@csrf_exempt
def insert(request: HttpRequest) -> HttpResponse:
    BareRow.objects.create(number=1)
    return HttpResponse(status=201)


urlpatterns = [path("bare/", insert), *urls.urlpatterns]
