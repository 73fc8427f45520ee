"""A program written against any release keeps working. The files in releases/ never change."""

import json
from pathlib import Path

import pytest

from tests.surface import command_surface, python_surface

FILES = sorted(Path(__file__).with_name("releases").glob("*.json"))
# For each number of values that an option took, those that still accept the same words.
STILL_TAKES = {None: (None, "?"), "+": ("+", "*")}


@pytest.fixture(params=FILES, ids=lambda path: path.stem)
def release(request):
    return json.loads(request.param.read_text(encoding="utf-8"))


def takes_every_call(old, new):
    """Whether each call that suits the arguments `old` suits `new`, with the same meaning."""

    def places(arguments):
        return arguments.replace("=", "").partition("*")[0].split()

    def required(arguments):
        return {word for word in arguments.split() if word[-1] not in "=*"}

    def names(arguments):
        return set(arguments.replace("=", "").split()) - {"*"}

    kept_places = places(new)[: len(places(old))] == places(old)
    return kept_places and names(old) <= names(new) and required(new) <= required(old)


@pytest.mark.parametrize(
    ("new", "verdict"),
    [
        ("a b= * c=", True),
        ("a= b= d= * e= c=", True),
        ("a * b= c=", False),
        ("a d= b= * c=", False),
        ("a b * c=", False),
        ("a b= * d=", False),
        ("a b= * c= d", False),
    ],
)
def test_the_check_of_arguments_tells_a_break(new, verdict):
    assert takes_every_call("a b= * c=", new) is verdict


def test_every_name_and_argument_is_still_there(release):
    then = release["python"]
    owners = {name.rpartition(".")[0] for name in then}
    now = python_surface(owners - then.keys())
    assert then.keys() - now.keys() == set()
    calls = {name: (old, now[name]) for name, old in then.items() if old is not None}
    assert {name: pair for name, pair in calls.items() if not takes_every_call(*pair)} == {}


def test_every_verb_and_option_is_still_there(release):
    then, now = release["command"], command_surface()
    assert then.keys() - now.keys() == set()
    verbs = {name.rpartition(" ")[0] for name in then}
    newly_required = [name for name in now if now[name].get("required") and not then.get(name, {}).get("required")]
    assert [name for name in newly_required if name.rpartition(" ")[0] in verbs] == []
    for name, old in then.items():
        new = now[name]
        assert new.get("values") in STILL_TAKES.get(old.get("values"), [old.get("values")]), name
        assert new.get("repeats") or not old.get("repeats"), name
        assert "choices" not in new or set(old.get("choices", ["any"])) <= set(new["choices"]), name
