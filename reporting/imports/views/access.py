from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from reporting.fishery.access import MemberRequest, require_role
from reporting.fishery.models import Role
from reporting.imports.kind import Kind, all_kinds
from reporting.imports.models import Import


def kind_for(request: MemberRequest, key: str) -> Kind:
    if (kind := all_kinds().get(key)) is None:
        raise Http404
    require_role(request, kind.role)
    return kind


def imports_for(request: MemberRequest) -> QuerySet[Import]:
    """Staff see their own imports, and managers all."""
    imports = Import.objects.filter(fishery=request.fishery).select_related("fishery", "actor")
    return imports if request.role == Role.MANAGER else imports.filter(actor=request.user)


def import_for(request: MemberRequest, pk: int) -> Import:
    upload = get_object_or_404(imports_for(request), pk=pk)
    kind_for(request, upload.kind)
    return upload
