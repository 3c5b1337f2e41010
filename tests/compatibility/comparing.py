"""What today lacks of what a release had. Additions are never a fault."""

import math


def part(offers=(), needs=()):
    """One part of an interface: what a caller may rely on, and what the caller must do."""
    return {"offers": sorted(set(offers)), "needs": sorted(set(needs))}


def breaks(released, today):
    """Both map names to parts."""
    faults = []
    for name, then in released.items():
        if name not in today:
            faults.append(f"{name} is gone")
            continue
        now = today[name]
        faults += [f"{name} lost: {fact}" for fact in then["offers"] if fact not in now["offers"]]
        faults += [
            f"{name} now needs: {fact}" for fact in now["needs"] if fact not in then["needs"]
        ]
    return faults


def json_keys(value, place=""):
    """The path of every key, and again with the type of its value unless that is null."""
    keys = set()
    if isinstance(value, list):
        for entry in value:
            keys |= json_keys(entry, f"{place}[]")
    elif isinstance(value, dict):
        for key, entry in value.items():
            inner = f"{place}.{key}"
            keys |= {inner} | json_keys(entry, inner)
            if entry is not None:
                keys.add(f"{inner}: {'float' if type(entry) is int else type(entry).__name__}")
    return keys


def changed_values(released, today, ignored=(), place=""):
    """Where a stored value is now missing or another. `ignored` keys need only be there."""
    if isinstance(released, dict) and isinstance(today, dict):
        faults = [f"{place}.{key} is gone" for key in released if key not in today]
        for key in sorted((released.keys() & today.keys()) - set(ignored)):
            faults += changed_values(released[key], today[key], ignored, f"{place}.{key}")
        return faults
    if isinstance(released, list) and isinstance(today, list) and len(released) == len(today):
        return [
            fault
            for index, pair in enumerate(zip(released, today, strict=True))
            for fault in changed_values(*pair, ignored, f"{place}[{index}]")
        ]
    if isinstance(released, float) and isinstance(today, int | float):
        same = math.isclose(released, today, rel_tol=1e-6, abs_tol=1e-12)
    else:
        same = released == today
    return [] if same else [f"{place} was {released!r:.80}, and is {today!r:.80}"]
