"""A campaign's replay, resumed from the furthest point that this process or the worker reached."""

import logging
from dataclasses import asdict

from django.core import signing
from django.core.cache import cache
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import F, Q

from accounts.snapshot import consistent_reading
from analysis.rules import current_rules
from campaigns import access
from campaigns.audit.position import Position
from campaigns.models import Campaign, ReplayCheckpoint
from campaigns.reversals.replay import Replay, advance

log = logging.getLogger("reltest.reversals")


def replay_of(campaign: Campaign) -> Replay:
    """Through the head of the campaign's trail as it was read, or a later one. Writes nothing."""
    key = f"replay:{campaign.pk}"
    cached: Replay | None = cache.get(key)
    if cached and cached.head == campaign.audit_head:
        return cached
    with consistent_reading():
        campaign = Campaign.objects.get(pk=campaign.pk)
        usable = [each for each in (cached, _stored(campaign)) if each and _fits(each, campaign)]
        replay = max(usable, key=lambda each: each.length, default=Replay())
        try:
            advance(replay, campaign)
        except (ValueError, LookupError, TypeError, ObjectDoesNotExist):
            log.exception("the trail of campaign %d cannot be replayed", campaign.pk)
            return Replay(is_broken=True)
    cache.set(key, replay, None)
    return replay


def save_checkpoints() -> None:
    """For the idle worker, so that no reader has far to replay."""
    saved = ReplayCheckpoint.objects.filter(length=F("campaign__audit_length"))
    for campaign in Campaign.objects.filter(
        ~Q(pk__in=saved.values("pk")), status__in=access.STARTED
    ):
        signed = signing.dumps(asdict(replay_of(campaign)), salt=_salt(), compress=True)
        values = {"length": campaign.audit_length, "signed": signed}
        ReplayCheckpoint.objects.update_or_create(values, campaign=campaign)


def _stored(campaign: Campaign) -> Replay | None:
    """It is signed, so that editing the database cannot hide a reversal."""
    checkpoint = ReplayCheckpoint.objects.filter(campaign=campaign).first()
    try:
        return Replay(**signing.loads(checkpoint.signed, salt=_salt())) if checkpoint else None
    except signing.BadSignature:
        return None


def _fits(replay: Replay, campaign: Campaign) -> bool:
    return Position(campaign.pk, replay.length, replay.head).is_on_trail()


def _salt() -> str:
    return f"replay 3, by the rules of {current_rules().version}"
