"""What a list of items says about each: its site, other attributes, and if it is a spare."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from importing.values.words import plain, word_set

MAX_ATTRIBUTES = 20  # of one item
MAX_ATTRIBUTE_NAME = 60
MAX_ATTRIBUTE_VALUE = 200
# Before a header, this makes any column an attribute, even one called Hours or Start.
ATTRIBUTE_PREFIX = "attribute:"


class ItemStatus(StrEnum):
    ACTIVE = "active"
    SPARE = "spare"
    RETIRED = "retired"


_STATUS_WORDS = {
    ItemStatus.ACTIVE: word_set(
        "active in-service in-use installed deployed running operational operating working "
        "actif active en-service en-marche installe aktiv in-betrieb"
    ),
    ItemStatus.SPARE: word_set(
        "spare spares spare-unit spare-units cold-spare stock in-stock in-store in-storage "
        "rechange rechanges de-rechange en-stock ersatz ersatzgerat ersatzgerate lager auf-lager"
    ),
    ItemStatus.RETIRED: word_set(
        "retired decommissioned scrapped disposed retire retiree reforme reformee mis-au-rebut "
        "ausgemustert stillgelegt verschrottet"
    ),
}
_SITE_HEADERS = word_set(
    "site site-name site-id site-code location station depot plant lieu emplacement nom-du-site "
    "localisation standort"
)
_STATUS_HEADERS = word_set(
    "status state item-status asset-status unit-status role use statut etat zustand"
)


@dataclass(frozen=True)
class ItemDetails:
    """What is None, or not among the attributes, stays as it is. Empty text removes a value."""

    site: str | None = None
    attributes: Mapping[str, str] = field(default_factory=dict)
    status: ItemStatus | None = None

    def __bool__(self) -> bool:
        return self.site is not None or bool(self.attributes) or self.status is not None

    def updated(self, later: "ItemDetails") -> "ItemDetails":
        site = self.site if later.site is None else later.site
        attributes = {**self.attributes, **later.attributes}
        return ItemDetails(site, attributes, later.status or self.status)


def status_of(word: str) -> ItemStatus | None:
    key = plain(word)
    return next((status for status, words in _STATUS_WORDS.items() if key in words), None)


def is_site_header(header: str) -> bool:
    return plain(header) in _SITE_HEADERS


def is_status_header(header: str) -> bool:
    return plain(header) in _STATUS_HEADERS


def has_attribute_prefix(header: str) -> bool:
    return header.lower().startswith(ATTRIBUTE_PREFIX)


def attribute_name(header: str) -> str:
    name = header[len(ATTRIBUTE_PREFIX) :] if has_attribute_prefix(header) else header
    return " ".join(name.split())
