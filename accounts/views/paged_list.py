from typing import Any

from django.db.models import Q
from django.views.generic import ListView

from accounts.views.base import SignedInView


class PagedList(SignedInView, ListView[Any]):
    """A searchable list. Its template includes parts/search.html and parts/pager.html."""

    paginate_by = 50

    def matching(self, *fields: str) -> Q:
        """The rows in which one of `fields` holds the search text."""
        matches = {f"{name}__icontains": self.search for name in fields if self.search}
        return Q(**matches, _connector=Q.OR)

    def annotate(self, rows: list[Any]) -> None:
        """Add to the rows of the page, in a fixed number of queries."""

    def paginate_queryset(self, queryset: Any, page_size: int) -> Any:
        paginator = self.get_paginator(queryset, page_size)
        page = paginator.get_page(self.request.GET.get("page"))
        rows = list(page.object_list)
        self.annotate(rows)
        return paginator, page, rows, page.has_other_pages()
