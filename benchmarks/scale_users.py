"""What people do to the fleet's campaign, over HTTP on loopback."""

import itertools
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

import requests

from benchmarks.scale_fleet import EMAIL, PASSWORD
from tests.installation import Client

CAMPAIGN = "/campaigns/1/"
PAGES = {
    "campaign page": CAMPAIGN,
    "list of campaigns": "/",
    "items": CAMPAIGN + "items/",
    "items, last page": CAMPAIGN + "items/?page=999999",
    "items, searched": CAMPAIGN + "items/?q=0000777",
    "one item": CAMPAIGN + "items/777/",
    "periods": CAMPAIGN + "periods/",
    "periods, page 10,000": CAMPAIGN + "periods/?page=10000",
    "periods, last page": CAMPAIGN + "periods/?page=999999",
    "periods, searched": CAMPAIGN + "periods/?q=0000777",
    "failures": CAMPAIGN + "failures/",
    "approvals": CAMPAIGN + "approvals/",
    "audit trail": CAMPAIGN + "audit/",
    "periods by API": f"/api/v1{CAMPAIGN}periods/",
}
USERS, CROWD_SECONDS, MOST_ACTIONS = 20, 60, 1000
WRITE_SHARE, LONGEST_PAUSE_SECONDS = 0.1, 2
_serials = itertools.count()


class User(Client):
    @classmethod
    def signed_in(cls, url: str) -> "User":
        user = cls(url)
        form = user.get("/").url.removeprefix(url)
        answer = user.submit(form, username=EMAIL, password=PASSWORD)
        assert answer.status_code == 302, "could not sign in"
        return user

    def view(self, path: str) -> requests.Response:
        answer = self.get(path, allow_redirects=False)
        if answer.status_code != 200:
            raise requests.HTTPError(f"{answer.status_code} for {path}")
        return answer

    def log_failure(self) -> requests.Response:
        return self._log("failures/log/", at="2024-01-01T00:00")

    def log_period(self) -> requests.Response:
        """Of one hour, after all those that were imported."""
        start, end = "2024-06-01T00:00", "2024-06-01T01:00"
        return self._log("periods/log/", start=start, end=end, relevant="on")

    def _log(self, form: str, **fields: str) -> requests.Response:
        answer = self.submit(CAMPAIGN + form, item=f"SN{next(_serials):07}", **fields)
        if answer.status_code != 302:
            raise requests.HTTPError(f"{answer.status_code} for {form}")
        return answer


@dataclass
class Crowd:
    """Each user opens a page or, one time in ten, logs something, and then pauses for a second."""

    seconds: list[float] = field(default_factory=list)
    errors: list[Exception] = field(default_factory=list)
    done: list[Callable[[User], object]] = field(default_factory=list)

    def run(self, url: str) -> "Crowd":
        users = [User.signed_in(url) for _ in range(USERS)]
        deadline = time.monotonic() + CROWD_SECONDS
        with ThreadPoolExecutor(USERS) as pool:
            list(pool.map(self._act, users, range(USERS), [deadline] * USERS))
        return self

    def _act(self, user: User, seed: int, deadline: float) -> None:
        chance = random.Random(seed)
        for _ in range(MOST_ACTIONS):
            time.sleep(chance.uniform(0, LONGEST_PAUSE_SECONDS))
            if time.monotonic() > deadline:
                return
            try:
                if chance.random() < WRITE_SHARE:
                    write = chance.choice([User.log_failure, User.log_period])
                    answer = write(user)
                    self.done.append(write)
                else:
                    answer = user.view(chance.choice(list(PAGES.values())))
                self.seconds.append(answer.elapsed.total_seconds())
            except requests.RequestException as error:
                self.errors.append(error)
