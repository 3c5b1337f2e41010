"""Finding a campaign's items by serial number, whatever cannot be seen in it."""

from collections.abc import Collection
from functools import cached_property
from typing import Any

from django.db.models import BooleanField, Func, QuerySet

from analysis.serials import normal_serial
from campaigns.models import Campaign, Correction, Item
from campaigns.models.base import State

MAX_NAMES_IN_QUERY = 1000


class _MayNotBeNormal(Func):
    """True of a name with a double space or anything but plain ASCII."""

    template = "%(expressions)s ~ '[^ -~]|  '"
    output_field = BooleanField()

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "(%(expressions)s GLOB '*[^ -~]*' OR INSTR(%(expressions)s, '  ') > 0)"
        return self.as_sql(compiler, connection, template=template)


class Serials:
    """Whether the campaign has an item of a serial number. They are read when first asked for."""

    def __init__(self, campaign: Campaign) -> None:
        self._live = Item.objects.filter(campaign=campaign, voided=False)

    def __contains__(self, serial: object) -> bool:
        return serial in self._serials

    @cached_property
    def _serials(self) -> set[str]:
        return set(map(normal_serial, self._live.values_list("name", flat=True)))


def items_named(campaign: Campaign, serials: Collection[str]) -> list[Item]:
    """The live items with these serial numbers, which are in normal form."""
    live, wanted = Item.objects.filter(campaign=campaign, voided=False), set(serials)
    if len(wanted) >= MAX_NAMES_IN_QUERY:
        return [item for item in live if normal_serial(item.name) in wanted]
    odd = [pk for pk, serial in _oddly_stored(live) if serial in wanted]
    return [*live.filter(name__in=wanted), *live.filter(pk__in=odd)]


def with_serial(items: QuerySet[Item], text: str, lookup: str) -> QuerySet[Item]:
    """`lookup` is exact, iexact or icontains."""
    serial = normal_serial(text)
    matches = {
        "exact": serial.__eq__,
        "iexact": lambda name: serial.casefold() == name.casefold(),
        "icontains": lambda name: serial.casefold() in name.casefold(),
    }[lookup]
    odd = [pk for pk, name in _oddly_stored(items) if matches(name)][:MAX_NAMES_IN_QUERY]
    found = items.filter(**{f"name__{lookup}": serial})
    return found | items.filter(pk__in=odd) if odd else found


def former_serials(campaign: Campaign) -> dict[str, str]:
    """Each serial number that was corrected, and is no item's now, with that item's present one."""
    renamings = Correction.objects.filter(
        campaign=campaign, record_kind=Item.kind(), state=State.APPROVED, old__has_key="name"
    )
    former = {
        normal_serial(old["name"]): pk
        for pk, old in renamings.order_by("version").values_list("record_id", "old")
    }
    if not former:
        return {}
    live = Item.objects.filter(campaign=campaign, voided=False).values_list("pk", "name")
    names = {pk: normal_serial(name) for pk, name in live}
    in_use = set(names.values())
    return {old: names[pk] for old, pk in former.items() if pk in names and old not in in_use}


def _oddly_stored(items: QuerySet[Item]) -> list[tuple[int, str]]:
    """Version 1.0.0 stored names as they were typed. Each such id, with its name in normal form."""
    rows = items.filter(_MayNotBeNormal("name")).values_list("pk", "name")
    return [(pk, serial) for pk, name in rows if (serial := normal_serial(name)) != name]
