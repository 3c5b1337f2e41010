"""What the fault tests write, and how they look at what was kept."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import requests

from tests.cast import hour
from tests.installation import wait_for

MOST_WRITES = 2000


def failure(number, item="A"):
    return {"item": item, "at": hour(number).isoformat(), "reference": f"{item}{number}"}


def period(start, end, item="A"):
    return {"item": item, "start": hour(start).isoformat(), "end": hour(end).isoformat()}


def together(*actions):
    """Release the actions at one instant, each in a thread, and give their results."""
    barrier = threading.Barrier(len(actions))

    def act(action):
        barrier.wait()
        return action()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(act, actions))


class Writers:
    """Clients that log failures, each of an item of its own, and note every answer."""

    def __init__(self):
        self.answers, self.stopping = {}, threading.Event()

    def write(self, client, item):
        for number in range(MOST_WRITES):
            sent = failure(number, item)
            try:
                status = client.post("failures/", json=sent).status_code
            except requests.RequestException:
                status = None
            self.answers[sent["reference"]] = status
            if self.stopping.wait(0 if status == 201 else 0.2):
                return

    def answered(self, *statuses):
        return {key for key, status in self.answers.copy().items() if status in statuses}

    def await_more(self, count, *statuses):
        wanted = len(self.answered(*statuses)) + count
        wait_for(lambda: len(self.answered(*statuses)) >= wanted, pause=0.005)


@contextmanager
def writing(clients):
    writers = Writers()
    with ThreadPoolExecutor(len(clients)) as pool:
        jobs = [pool.submit(writers.write, *pair) for pair in zip(clients, "ABCDEFGH")]  # noqa: B905
        try:
            yield writers
        finally:
            writers.stopping.set()
    for job in jobs:
        job.result()


def stored(site, campaign_id, table, columns):
    return site.query(
        f"SELECT {columns} FROM campaigns_{table} WHERE campaign_id = {campaign_id} ORDER BY id"
    )


def references(site, campaign_id):
    return [reference for (reference,) in stored(site, campaign_id, "failure", "reference")]


def check_trail(site, campaign_id, client):
    """One unforked chain, which accounts for every record."""
    links = stored(site, campaign_id, "auditentry", "previous_hash, hash")
    assert [before for before, _ in links[1:]] == [own for _, own in links[:-1]]
    assert client.get("audit/check/").json()["faults"] == []
