"""The subject of an entry that concerns several records. It is stored in English."""

from django.utils.translation import ngettext, override


@override(None)
def counted_items(count: int) -> str:
    return ngettext("%d item", "%d items", count) % count


@override(None)
def counted_entries(count: int) -> str:
    return ngettext("%d entry", "%d entries", count) % count


@override(None)
def counted_trials(count: int) -> str:
    return ngettext("%d trial", "%d trials", count) % count
