from django.http import HttpResponse
from django.shortcuts import redirect, render

from reporting.core.paging import page_of
from reporting.fishery.access import MemberRequest, role_required
from reporting.fishery.ledger import Shelf
from reporting.fishery.models import Fishery, Role
from reporting.imports.cells import explain
from reporting.imports.forms.upload import UploadForm
from reporting.imports.kind import all_kinds
from reporting.imports.mapping import Mapping
from reporting.imports.reader import AmbiguousError, TableError, limits
from reporting.imports.services import new_import, open_file
from reporting.imports.views.access import imports_for


@role_required(Role.STAFF)
def index(request: MemberRequest, fishery: Fishery) -> HttpResponse:
    every = all_kinds()
    allowed = [kind for kind in every.values() if request.role.covers(kind.role)]
    shelves = [
        (shelf, kinds) for shelf in Shelf if (kinds := [kind for kind in allowed if kind.shelf == shelf])
    ]
    bound = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*bound, shelves=shelves, initial={"kind": request.GET.get("kind")})
    ask_encoding = bool(request.POST.get("encoding"))
    if form.is_valid():
        file, kind = form.cleaned_data["file"], every[form.cleaned_data["kind"]]
        upload = new_import(
            fishery=fishery, kind=kind, file_name=file.name, content=file.read(), actor=request.user
        )
        try:
            open_file(upload=upload, mapping=Mapping(encoding=form.cleaned_data["encoding"]), recall=True)
        except TableError as error:
            form.add_error("file", explain(error))
            ask_encoding |= isinstance(error, AmbiguousError)
        else:
            upload.save()
            return redirect("imports:columns", fishery.slug, upload.pk)
    page = page_of(request, imports_for(request).defer("outline", "mapping"), size=15)
    context = {
        "form": form,
        "ask_encoding": ask_encoding,
        "shelves": shelves,
        "page": page,
        "rows": [(upload, every.get(upload.kind)) for upload in page.rows],
        "most_mb": limits.MAX_BYTES // limits.MEGABYTE,
        "most_rows": f"{limits.MAX_ROWS:,}",
    }
    return render(request, "reporting/imports/index.html", context)
