from typing import Any

from django.core.paginator import Page, Paginator


class TwoEndedPaginator(Paginator[Any]):
    """For a queryset in a strict order. A database must walk past every row that it skips."""

    def page(self, number: int | str) -> Page[Any]:
        page = super().page(number)
        first, last = page.start_index(), page.end_index()
        if first > self.count / 2:
            rows: Any = self.object_list
            page.object_list = list(rows.reverse()[self.count - last : self.count - first + 1])[
                ::-1
            ]
        return page
