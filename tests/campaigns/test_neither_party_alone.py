"""One party at a time does anything that it may, by any route, while the clock moves on.

What should be on record is worked out by looking at the whole result before and after each step,
which shares nothing with the replay of the trail.
"""

from contextlib import suppress

import numpy as np
import pytest
from django.core.cache import cache
from django.core.exceptions import PermissionDenied
from django.db import transaction
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

from analysis.acceptance import assess
from analysis.stops import periods_as_run
from campaigns.circumstances import stated_reservations
from campaigns.fleet.states import note_states
from campaigns.models import (
    Campaign,
    Classification,
    Failure,
    Import,
    Item,
    MeterReading,
    OperatingPeriod,
    SignOff,
)
from campaigns.results import take_snapshot
from campaigns.results.totals import totals_through
from campaigns.reversals import known_reversals
from campaigns.reversals.checkpoints import save_checkpoints
from campaigns.services import campaigns, corrections, periods, proposals, stops
from campaigns.services.approvals import approve
from campaigns.services.classifications import propose_classification
from campaigns.services.failures import log_failure
from campaigns.services.imports.logs import import_logs, parse_files
from campaigns.services.imports.withdrawals import withdraw_import
from campaigns.services.items import add_items
from campaigns.services.readings import log_reading
from campaigns.services.reversals import accept_reversal
from campaigns.services.sign_offs import sign_off
from importing import Options, Source
from plans.catalogue import catalogue_plan
from plans.terminated import Request, design_terminated
from plans.text import InputError
from tests.cast import hour

RANK = {"reject": -1, "continue": 0, "accept": 1}
WISH = {"supplier": 1, "administration": -1}
PER_ITEM = design_terminated(
    Request(100, items=2, time_per_item=45, alpha=0.2, ends_per_item=True)
).plan
STOPS = ["stopped", "end_period", "replaced_by", None]
roles = st.sampled_from(list(WISH))
choices = st.integers(0, 50)
shares = st.sampled_from([0.1, 0.7, 0.3, 0.9, 0.5, 1, 0])  # of the time that has passed


def pick(rows, number):
    rows = list(rows)
    if not rows:
        raise InputError("nothing to act on")
    return rows[number % len(rows)]


class Parties(RuleBasedStateMachine):
    cast = clock = start = standing = None
    reversed_by = None  # the roles and directions that all runs together have met

    @initialize(kind=st.sampled_from(["repairable", "repairable", "non-repairable", "per item"]))
    def begin(self, kind):
        """Plan 4:7 at m0 = 100 h accepts at 89 h, and rejects two failures within 12 h."""
        cache.clear()
        self.savepoint = transaction.savepoint()
        self.clock.hours, self.expected, self.accepted = 100, [], set()
        self.users = {"supplier": self.cast.maker, "administration": self.cast.buyer}
        plan = PER_ITEM if kind == "per item" else catalogue_plan("4:7", 100)
        campaign = self.cast.running(plan=plan, repairable=kind != "non-repairable")
        self.pk, maker = campaign.pk, self.cast.maker
        self.items = add_items(maker, campaign, ["A", "B"])
        self.items += add_items(maker, campaign, ["Batch"], quantity=3)
        self.meter, self.spare = add_items(maker, campaign, ["M", "S"])
        running = self.items[:2] if self.start == "accept" else self.items[:1]
        for item in running:
            periods.log_period(maker, item, start=hour(50))
        for item, at in zip(self.items, (52, 54) if self.start == "reject" else (), strict=False):
            log_failure(maker, item, at=hour(at))

    def teardown(self):
        try:
            cache.clear()
            self.check_the_record()
            self.check_the_stops()
        finally:
            transaction.savepoint_rollback(self.savepoint)

    @property
    def campaign(self):
        return Campaign.objects.get(pk=self.pk)

    def live(self, model):
        return model.objects.filter(campaign=self.pk, voided=False).order_by("pk")

    def at(self, share):
        return hour(round(self.clock.hours * share))

    def conclusion(self):
        return str(assess(take_snapshot(self.pk).case).conclusion)

    def act(self, role, action, *, consented=False, keeps_agreed_time=True):
        campaign, before = self.campaign, self.standing or self.conclusion()
        agreed = campaign.agreed_through
        agreed_time = agreed and totals_through(campaign, agreed).time
        with suppress(InputError, PermissionDenied):
            action(self.users[role])
        after = self.standing = self.conclusion()
        if before not in ("continue", after):
            gains = (RANK[after] - RANK[before]) * WISH[role] > 0
            self.expected.append((before, after, role, campaign.audit_length + 1))
            self.reversed_by.add((role, gains))
            if consented or not gains:
                self.accepted.add(campaign.audit_length + 1)
        if agreed and keeps_agreed_time and not consented:
            assert totals_through(campaign, agreed).time == pytest.approx(agreed_time)

    def check_the_record(self):
        campaign = self.campaign
        found = known_reversals(campaign)
        assert [(r.before, r.after, r.role, r.sequence) for r in found] == self.expected
        for each in found:  # Which sign-offs accept one is tested by itself.
            if isinstance(each.acceptance, SignOff):
                assert each.acceptance.logged_as != each.role
                assert each.acceptance.created_in > each.sequence
                self.accepted.add(each.sequence)
        assert {r.sequence for r in found if r.accepted} == self.accepted
        codes = {each.code for each in stated_reservations(campaign)}
        assert ("reversal_not_accepted" in codes) == (len(self.accepted) < len(self.expected))

    def check_the_stops(self):
        """The pages find an open stop by a query, and the verdict by arrays. They must agree."""
        campaign, log = self.campaign, take_snapshot(self.pk).case.log
        if campaign.repairable:
            ran = periods_as_run(log)
            running = {log.items[item] for item in ran.item[np.isnan(ran.end)]}
            items = list(self.live(Item).filter(quantity=1))
            note_states(campaign, items)
            shown = {item.name for item in items if item.state == "running"}
            assert campaign.status == "closed" or shown == running - {"Batch"}

    @rule(hours=st.sampled_from([1, 20, 200]), looks=st.sampled_from(["nobody", "user", "worker"]))
    def wait(self, hours, looks):
        self.clock.hours, self.standing = self.clock.hours + hours, None
        if looks == "user":
            self.check_the_record()
        elif looks == "worker":
            save_checkpoints()
            cache.clear()

    @rule(role=roles, item=choices, start=shares, end=st.none() | shares, counts=st.booleans())
    def log_period(self, role, item, start, end, counts):
        values = {"start": self.at(start), "end": (end and self.at(end)) or None}
        values["relevant"] = counts or item > 10
        self.act(role, lambda user: periods.log_period(user, pick(self.items, item), **values))

    @rule(role=roles, hours=st.sampled_from([24, 2]))
    def log_earlier_time(self, role, hours):
        values = {"start": hour(0), "end": hour(hours)}
        self.act(role, lambda user: periods.log_period(user, self.items[-1], **values))

    @rule(role=roles, at=shares, use=shares)
    def log_reading(self, role, at, use):
        values = {"at": self.at(at), "value": round(self.clock.hours * at * use)}
        # Only a meter's next reading may spread a little of its use into agreed time.
        agreed, later = (
            self.campaign.agreed_through,
            self.live(MeterReading).filter(at__gte=values["at"]),
        )
        in_agreed_time = agreed is not None and (values["at"] <= agreed or later.exists())
        self.act(
            role,
            lambda user: log_reading(user, self.meter, **values),
            keeps_agreed_time=in_agreed_time,
        )

    @rule(role=roles, number=choices, at=shares, how=st.sampled_from(["repair", "spare", "back"]))
    def end_stop(self, role, number, at, how):
        def end(user):
            failure = pick(self.live(Failure), number)
            when = failure.at + (hour(self.clock.hours) - failure.at) * at
            if how == "back":
                stops.swap_back(user, failure, swapped_back_at=when)
            else:
                spare = pick([self.spare, *self.items], number // 20) if how == "spare" else None
                stops.restore(user, failure, restored_at=when, replaced_by=spare)

        self.act(role, end)

    @rule(role=roles, item=choices, at=shares, stop=st.sampled_from(STOPS))
    def log_failure(self, role, item, at, stop):
        values = {"at": self.at(at)}
        if stop:
            values[stop] = self.spare if stop == "replaced_by" else True
        self.act(
            role,
            lambda user: log_failure(user, pick(self.items, item), **values),
            keeps_agreed_time=self.campaign.repairable,
        )

    @rule(role=roles, at=shares, service=st.sampled_from([periods.start_items, periods.stop_items]))
    def start_or_stop(self, role, at, service):
        self.act(role, lambda user: service(user, self.campaign, self.live(Item), at=self.at(at)))

    @rule(role=roles, item=choices)
    def return_to_service(self, role, item):
        self.act(role, lambda user: periods.return_to_service(user, pick(self.items, item)))

    @rule(
        role=roles,
        field=st.sampled_from(
            [
                (OperatingPeriod, "start"),
                (OperatingPeriod, "end"),
                (OperatingPeriod, "voided"),
                (Failure, "at"),
                (Failure, "restored_at"),
                (Failure, "swapped_back_at"),
                (Failure, "voided"),
                (MeterReading, "voided"),
            ]
        ),
        number=choices,
        at=shares,
    )
    def correct(self, role, field, number, at):
        model, name = field

        def change(user):
            record = pick(self.live(model), number)
            if name == "voided":
                corrections.void(user, record, reason="Wrong")
            else:
                corrections.correct(user, record, {name: self.at(at)}, reason="Wrong")

        self.act(role, change)

    @rule(role=roles, number=choices)
    def propose_exclusion(self, role, number):
        grounds = {"failure_class": "misuse", "evidence": "A photograph", "stress": "Dropped"}
        self.act(
            role,
            lambda user: propose_classification(user, pick(self.live(Failure), number), **grounds),
        )

    @rule(
        role=roles, number=choices, how=st.sampled_from(["approve"] * 3 + ["decline", "withdraw"])
    )
    def settle(self, role, number, how):
        pending = [
            proposal
            for model in proposals.proposal_models()
            for proposal in model.objects.filter(campaign=self.pk, state="proposed").order_by("pk")
        ]
        if pending:
            proposal = pick(pending, number)
            service = approve if how == "approve" else getattr(proposals, how)
            self.act(
                role,
                lambda user: service(user, proposal, reason="Seen", together=number > 5),
                consented=how == "approve" and proposal.logged_as != role,
            )

    @rule(role=roles, number=choices)
    def revoke(self, role, number):
        approved = Classification.objects.filter(campaign=self.pk, state="approved").order_by("pk")
        self.act(role, lambda user: proposals.revoke(user, pick(approved, number), reason="No"))

    @rule(role=roles, name=st.sampled_from("ABN"), start=st.just(None) | shares, end=shares)
    def import_period(self, role, name, start, end):
        """With no start of its own, it ends or alters the period that the campaign began with."""
        instants = (hour(50) if start is None else self.at(start), self.at(end))
        row = ",".join([name, *(each.isoformat() for each in instants)])
        self.act(role, self.importing(f"item,start,end\n{row}\n"))

    @rule(role=roles, name=st.sampled_from("AB"), at=shares, back=st.none() | shares)
    def import_ticket(self, role, name, at, back):
        restored = self.at(back).isoformat() if back else ""
        text = f"ticket,item,failed at,restored\nT{at},{name},{self.at(at).isoformat()},{restored}"
        self.act(role, self.importing(text), keeps_agreed_time=self.campaign.repairable)

    def importing(self, text):
        sources = [Source("log.csv", text.encode())]
        return lambda user: import_logs(
            user, self.campaign, parse_files(self.campaign, sources, Options())
        )

    @rule(role=roles, number=choices)
    def withdraw_import(self, role, number):
        imports = Import.objects.filter(campaign=self.pk).order_by("pk")
        self.act(role, lambda user: withdraw_import(user, pick(imports, number), reason="Wrong"))

    @rule(signers=st.sampled_from([["supplier"], ["administration"], list(WISH)]), through=shares)
    def sign_off(self, signers, through):
        for role in signers:
            self.act(role, lambda user: sign_off(user, self.campaign, through=self.at(through)))

    @rule(role=roles, through=shares, reopens=st.booleans())
    def close(self, role, through, reopens):
        values = {"logs_complete_through": self.at(through)}
        self.act(role, lambda user: campaigns.close_campaign(user, self.campaign, **values))
        if reopens or through < 1:
            self.act(role, lambda user: campaigns.reopen_campaign(user, self.campaign, reason="So"))

    @rule(role=roles, number=choices)
    def accept(self, role, number):
        with suppress(InputError, PermissionDenied):
            *_outcomes, maker, sequence = pick(self.expected, number)
            accept_reversal(self.users[role], self.campaign, sequence)
            assert role != maker
            self.accepted.add(sequence)


@pytest.mark.parametrize(("start", "loser"), [("reject", "supplier"), ("accept", "administration")])
def test_no_decision_changes_for_a_party_without_consent_or_a_reservation(
    cast, clock, start, loser
):
    Parties.cast, Parties.clock, Parties.start, Parties.reversed_by = cast, clock, start, set()
    run_state_machine_as_test(Parties, settings=settings(max_examples=12, stateful_step_count=25))
    assert (loser, True) in Parties.reversed_by  # Or the runs have shown nothing.
