import pytest

from campaigns.fleet.pasted import ListedItem, read_pasted
from importing.values.item_details import ItemDetails, ItemStatus
from plans.text import InputError

AT_HILL = ListedItem("A 1", details=ItemDetails("Hill"))


@pytest.mark.parametrize(
    ("text", "items"),
    [
        ('A,1\n\n "B \n', [ListedItem("A,1"), ListedItem('"B')]),
        ("Serial number\nA", [ListedItem("A")]),
        ("\tA 1\tHill\t\n", [AT_HILL]),
        ('Site\tS/N\nHill\t"A\n1"', [AT_HILL]),
        ("A\tDepot", [ListedItem("A", details=ItemDetails("Depot"))]),
        ("Radio\tSite\nA 1\tHill", [AT_HILL]),
        ("A\tspare\tHill", [ListedItem("A", details=ItemDetails("Hill", {}, ItemStatus.SPARE))]),
        (
            "Item\tQty\tLot\nA\t5\t07",
            [ListedItem("A", 5, details=ItemDetails(None, {"Lot": "07"}))],
        ),
    ],
)
def test_columns_are_told_apart(text, items):
    assert read_pasted(text) == items


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A\tHill\t1.2", "Add a first row"),
        ("A\tHill\n\tPort", "Line 2 has no serial"),
        ("Item\tStatus\nA\tlost", "line 2, the status “lost”"),
        ("Item\tLot\tlot\nA\t1\t2", "a name of its own"),
        ("Item\tUnits\nA\t1.5", "in digits"),
        ('A\t"Hill\nB\tPort', "quotation marks"),
    ],
)
def test_a_doubtful_paste_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_pasted(text)
