"""Saying how the files of an upload are to be read."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from analysis.instants import to_datetime
from campaigns.forms.campaign import zone_choices
from campaigns.forms.fields import LocalInstantField
from campaigns.imports import choices, stated, wording
from campaigns.imports.preview import translated
from campaigns.imports.wording import SETTINGS
from campaigns.models import Upload
from importing import Layout, Options, Role, limits
from importing.findings import Setting
from importing.values.event_words import event_key

MAX_QUESTIONS = 100
MAX_FIELDS, MAX_MAPPED_TABLES, MAX_EVENT_WORDS = 700, 200, 100  # a request takes 1,000 fields
_SETTINGS = (*choices.PLAIN, "header")
_AUTOMATIC = ("", _("Work it out from the file"))
# A warning may name a statement that overturns it, as the command line takes it.
_OFFERED_STATEMENT = re.compile(r"--confirm ([a-z]+(?:-[a-z]+)+)")


class Tick(forms.RadioSelect):
    """For a lone answer, which overrules a doubt. Unlike a radio button it can be cleared."""

    input_type = "checkbox"


def _select(label: Any, options: Mapping[Any, Any], blank: Any = _AUTOMATIC) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=[blank, *options.items()], required=False)


def _setting(name: str) -> forms.ChoiceField:
    return _select(SETTINGS[name], wording.VALUES[name])


def _ticks(label: Any, options: Iterable[tuple[Any, str]]) -> forms.MultipleChoiceField:
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(
        label=label, choices=list(options), widget=widget, required=False
    )


class ChoicesForm(forms.Form):
    """The settings, and a field for each table, column and event word that the preview shows."""

    revision = forms.IntegerField(widget=forms.HiddenInput)
    time_zone = forms.ChoiceField(label=SETTINGS["time_zone"], choices=zone_choices)
    date_order = _setting("date_order")
    decimal_mark = _setting("decimal_mark")
    number_dates = _setting("number_dates")
    encoding = _setting("encoding")
    started_at = LocalInstantField(label=SETTINGS["started_at"], required=False)
    in_service_from = LocalInstantField(label=SETTINGS["in_service_from"], required=False)
    header = forms.CharField(
        label=SETTINGS["header"],
        help_text=_("Name them in order, such as: item, start, end"),
        max_length=2000,
        required=False,
    )
    rollover = numbers.FloatField(
        label=SETTINGS["rollover"], min_value=1, max_value=limits.MAX_AMOUNT, required=False
    )
    merge_overlaps = forms.BooleanField(label=SETTINGS["merge_overlaps"], required=False)
    intervals = forms.BooleanField(label=SETTINGS["intervals"], required=False)

    def __init__(self, *args: Any, upload: Upload, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.preview, self.zone = translated(upload.preview), upload.campaign.time_zone
        self.chosen = choices.to_json(choices.from_json(upload.choices or {}))
        number_dates = self.chosen["number_dates"]
        self.initial = {name: self.chosen[name] for name in choices.PLAIN} | {
            "revision": upload.revision,
            "time_zone": self.chosen["time_zone"] or self.zone,
            "number_dates": "" if number_dates is None else str(number_dates),
            "header": ", ".join(self.chosen["header"]),
        }
        for name in choices.INSTANTS:
            if self.chosen[name] is not None:
                self.initial[name] = to_datetime(self.chosen[name])
        named = _OFFERED_STATEMENT.findall(" ".join(self.preview.get("warnings", ())))
        self._offered = {
            statement: stated.statement_text(statement, upload.campaign)
            for statement in named
            if statement not in self.chosen["confirmed"]
        }
        self.fields["confirmed"] = _ticks(_("Change how the files are read"), self._offered.items())
        # Ticked to drop, not to keep: a request has room for fewer fields than a fleet has names.
        self._given = list(stated.answers(self.chosen, upload.campaign))
        texts = (text for _name, _key, text in self._given[: stated.MAX_LISTED])
        self.fields["taken_back"] = _ticks(_("Take back an answer"), enumerate(texts))
        for name in ("time_zone", "encoding"):  # one given through the API need not be on the list
            field: Any = self.fields[name]
            if self.initial[name] not in dict(field.choices):
                field.choices = [*field.choices, (self.initial[name],) * 2]
        self._answers = self._add_answer_fields()
        self._words = self._add_event_fields()
        self._tables = list(self._add_table_fields())
        for name in self._wanted:  # reltest asks because it could not work these out
            field = self.fields[name]
            if _AUTOMATIC in (offered := getattr(field, "choices", ())):
                field.choices = [("", _("Choose…")), *offered[1:]]

    def _add_answer_fields(self) -> dict[str, list[dict[str, Any]]]:
        """A group of radio buttons for each question that offers answers."""
        fields = {}
        for number, question in enumerate(self._questions[:MAX_QUESTIONS]):
            if offered := [each for each in question.get("answers", ()) if each["choices"]]:
                fields[f"answer_{number}"] = [each["choices"] for each in offered]
                self.fields[f"answer_{number}"] = forms.ChoiceField(
                    choices=list(enumerate(each["label"] for each in offered)),
                    widget=forms.RadioSelect if len(offered) > 1 else Tick,
                    required=False,
                )
        return fields

    def _add_event_fields(self) -> dict[str, str]:
        asked = self._asked_words
        found = {
            w: e for table in self.preview.get("tables", ()) for w, e in table["events"].items()
        }
        given = {event_key(word): name for word, name in self.chosen["events"].items()}
        meanings = {event.name.lower(): label for event, label in wording.EVENTS.items()}
        words = {event_key(word): word for word in (*asked, *self.chosen["events"], *found)}
        fields = {}
        for number, (key, word) in enumerate(list(words.items())[:MAX_EVENT_WORDS]):
            blank = ("", meanings[found[word]] if word in found and key not in given else "…")
            self.fields[f"event_{number}"] = _select(wording.event_label(word), meanings, blank)
            self.initial[f"event_{number}"] = given.get(key, "")
            fields[f"event_{number}"] = word
        return fields

    def _add_table_fields(self) -> Iterator[dict[str, Any]]:
        tables = self.preview.get("tables", [])[:MAX_MAPPED_TABLES]
        firsts: dict[tuple[str, ...], dict[str, Any]] = {}
        given = {(c["signature"], c["header"]): c["role"] for c in self.chosen["columns"]}
        one_file = len({table["file"] for table in self.preview.get("tables", ())}) == 1
        for number, table in enumerate(tables):
            # Next month's file has another name, but its sheets have these.
            key = table["sheet"] if one_file and table["sheet"] else table["name"]
            layouts, name = self.chosen["layouts"], f"layout_{number}"
            layout = layouts.get(table["name"]) or layouts.get(key, "")
            found = wording.layout_labels().get(table["layout"], _("Not recognised"))
            self.fields[name] = _select(
                _("Layout"), wording.layout_labels(), _automatic(found, layout)
            )
            self.initial[name] = layout
            columns = [] if table["layout"] == Layout.IGNORE else table["columns"]
            # A choice holds for every table with these columns, so only the first offers it.
            headers = (table["signature"], *(column["header"] for column in columns))
            first = firsts.setdefault(headers, table) if columns else table
            columns = [
                column | {"given": given.get((table["signature"], column["header"]), "")}
                for column in columns
            ]
            for place, column in enumerate(columns):
                roles = column["roles"] or [Role.IGNORE]
                column["found"] = ", ".join(str(wording.ROLES[role]) for role in roles)
                # Each table still to come needs a field for its layout.
                if first is table and len(self.fields) + len(tables) - number <= MAX_FIELDS:
                    self._add_column_field(f"column_{number}_{place}", column)
            same_as = "" if first is table else first["name"]
            yield table | {"key": key, "field": name, "columns": columns, "same_as": same_as}

    def _add_column_field(self, name: str, column: dict[str, Any]) -> None:
        blank = _automatic(column["found"], column["given"])
        self.fields[name] = _select(column["header"], wording.ROLES, blank)
        self.initial[name], column["name"] = column["given"], name

    @property
    def _questions(self) -> list[dict[str, Any]]:
        return self.preview.get("questions", [])

    @property
    def _open_questions(self) -> list[dict[str, Any]]:
        """Those that offer no answers, and that a setting must answer."""
        return [question for question in self._questions if not question.get("answers")]

    @property
    def _asked_words(self) -> list[str]:
        return [q["subject"] for q in self._open_questions if q["setting"] == Setting.EVENT]

    @property
    def _wanted(self) -> list[str]:
        """The fields that answer a question or cure a fault."""
        settings = {question["setting"] for question in self._open_questions}
        settings |= {fault["cure"] for fault in self.preview.get("faults", ())}
        if self.lacks_time:
            settings.add(Setting.IN_SERVICE_FROM)
        words = [name for name, word in self._words.items() if word in self._asked_words]
        return [*words, *(name for name in _SETTINGS if name in settings)]

    @property
    def lacks_time(self) -> bool:
        """Whether failures would stand against no time at all, which can only reject."""
        after = self.preview.get("after")
        return bool(after and after["relevant_failures"] and not after["total_time"])

    @property
    def needs_other_files(self) -> bool:
        """Whether nothing that the page asks for would let these files in."""
        return not (self._questions or self._wanted)

    def warnings(self) -> list[str]:
        """With each statement that they offer named as its box is, not as an option."""

        def as_box(found: re.Match[str]) -> str:
            return _("tick “%s” below") % self._offered.get(found[1], found[1])

        return [_OFFERED_STATEMENT.sub(as_box, text) for text in self.preview.get("warnings", ())]

    def questions(self) -> Iterator[dict[str, Any]]:
        for number, question in enumerate(self._questions):
            name = f"answer_{number}"
            yield question | {"field": self[name] if name in self._answers else None}

    def answers(self) -> list[forms.BoundField]:
        return [self[name] for name in self._wanted]

    def other_events(self) -> list[forms.BoundField]:
        return [self[name] for name in self._words if name not in self._wanted]

    def other_settings(self) -> list[forms.BoundField]:
        shown = {*_SETTINGS} - {*self._wanted}
        names = [name for name in self.base_fields if name in shown]
        return [self[name] for name in names]

    def tables(self) -> Iterator[dict[str, Any]]:
        for table in self._tables:
            columns = [
                column | {"field": self[column["name"]] if "name" in column else None}
                for column in table["columns"]
            ]
            order = wording.DATE_ORDERS.get(table["date_order"], "")
            yield table | {"field": self[table["field"]], "columns": columns, "order": order}

    def options(self) -> Options:
        values = self.cleaned_data
        document: dict[str, Any] = {name: values[name] for name in choices.PLAIN} | {
            "time_zone": "" if values["time_zone"] == self.zone else values["time_zone"],
            "number_dates": {"True": True, "False": False}.get(values["number_dates"]),
            **{name: values[name] and values[name].timestamp() for name in choices.INSTANTS},
            "header": [name.strip() for name in values["header"].split(",") if name.strip()],
            **self._answers_kept(),
            "events": {word: values[name] for name, word in self._words.items() if values[name]},
            "layouts": {t["key"]: values[t["field"]] for t in self._tables if values[t["field"]]},
            "columns": [
                {"role": role, "header": column["header"], "signature": table["signature"]}
                for table in self._tables
                for column in table["columns"]
                if not table["same_as"]
                and (role := values[column["name"]] if "name" in column else column["given"])
            ],
        }
        # Choices that name a header in any table come from the command line or the API.
        document["columns"][:0] = [c for c in self.chosen["columns"] if not c["signature"]]
        options = choices.from_json(document)
        for name, offered in self._answers.items():
            if values[name]:
                options = options.updated(choices.from_json(offered[int(values[name])]))
        return options

    def _answers_kept(self) -> dict[str, Any]:
        kept = {name: dict(self.chosen[name]) for name in ("column_units", "item_aliases")}
        kept["confirmed"] = dict.fromkeys(self.chosen["confirmed"] + self.cleaned_data["confirmed"])
        for number in set(self.cleaned_data["taken_back"]):
            name, key, _text = self._given[int(number)]
            del kept[name][key]
        return kept


def _automatic(found: Any, given: str) -> tuple[str, Any]:
    return _AUTOMATIC if given else ("", _("%s (automatic)") % found)
