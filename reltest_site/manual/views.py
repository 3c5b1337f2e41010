"""The manual's pages. They hold nothing private, and those who cannot sign in need them too."""

from django.contrib.auth.decorators import login_not_required
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reltest_site.manual import files, pages

CONTENT_TYPES = {".png": "image/png", ".csv": "text/csv", "": "text/plain; charset=utf-8"}


@login_not_required
@require_safe
def page(request: HttpRequest, name: str = files.CONTENTS) -> HttpResponse:
    if name not in files.page_files():
        raise Http404
    context = {"page": pages.page(name), "contents": pages.contents()}
    return render(request, "manual/page.html", context | {"is_contents": name == files.CONTENTS})


@login_not_required
@require_safe
def file(request: HttpRequest, name: str) -> FileResponse:
    path = files.other_files().get(name)
    if path is None:
        raise Http404
    return FileResponse(
        path.open("rb"),
        content_type=CONTENT_TYPES[path.suffix],
        as_attachment=path.suffix == ".csv",
    )
