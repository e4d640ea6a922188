from django.urls import include, path

from reporting.imports.views import downloads, steps, uploads

app_name = "imports"
pages = [
    path("", uploads.index, name="index"),
    path("template/<slug:key>.csv", downloads.template, name="template"),
    path("export/<slug:key>.csv", downloads.export, name="export"),
    path("<int:pk>/", steps.overview, name="import"),
    path("<int:pk>/columns/", steps.columns, name="columns"),
    path("<int:pk>/progress/", steps.progress, name="progress"),
    path("<int:pk>/undo/", steps.undo, name="undo"),
    path("<int:pk>/discard/", steps.discard, name="discard"),
    path("<int:pk>/left-out.csv", downloads.left_out, name="left-out"),
    path("<int:pk>/mapping.json", downloads.mapping, name="mapping"),
]
urlpatterns = [path("f/<slug:slug>/imports/", include(pages))]
