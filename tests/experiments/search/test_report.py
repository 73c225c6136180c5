import re
from html.parser import HTMLParser

import pytest

from experiments.report.page import write_report
from experiments.search.answer import answer_of

HOSTILE = "<img src=x onerror=alert(1)>$\\bad{$"


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


@pytest.fixture
def report(tmp_path):
    def write(found):
        write_report(answer_of(found, tmp_path), None, tmp_path / "report.html")
        return (tmp_path / "report.html").read_text(encoding="utf-8")

    return write


def test_it_is_self_contained_and_escapes_what_users_wrote(problem, report):
    study = problem.study(source=f"{HOSTILE}.toml", seed=4321)
    page = report(problem.search(study, spoil=lambda row: {"warnings": (HOSTILE,)}))
    tags = Tags(page).found
    addresses = [value for _, keys in tags for key, value in keys.items() if key in ("src", "href")]
    assert len(addresses) == 3 and all(address.startswith("data:image/") for address in addresses)
    assert not {"script", "link"} & {tag for tag, _ in tags}
    assert "<img src=x" not in page and "&lt;img src=x" in page
    for text in ("<svg", "confirmed by the solver", "Every check passes", "4321", "optuna"):
        assert text in page


def test_a_miss_outside_the_domain_shows_no_estimate_and_no_winner(problem, report):
    goal = {"minimize": "web_mass_kg", "at_least": {"ultimate_strength_kn": 90_000}}
    page = report(problem.search(problem.study({"target_drift": 0.03}, goal=goal)))
    assert "No feasible wall" in page and "confirmed by the solver" not in page
    assert "outside the domain" in page and "<th>Estimate</th>" not in page
    assert "FAILS its design checks" in page


def test_it_is_written_when_every_run_fails(problem, report):
    failed = {"status": "failed", "cause": "it blew up", "parameters": {}, "curve": None}
    page = report(problem.search(spoil=lambda row: failed))
    assert re.search("every solver run failed.*it blew up", page, re.DOTALL)
