"""What was written against a released version keeps working."""

import json
import pkgutil
from pathlib import Path

import pytest

from tests.project import surface

FILES = sorted(Path(__file__).with_name("released").glob("*.json"))
RELEASES = {path.stem: json.loads(path.read_text()) for path in FILES}


@pytest.fixture(params=RELEASES)
def released(request):
    return RELEASES[request.param]


def keeps(old, new):
    """Whether every call that suited the old signature means the same under the new one."""
    now = {name: (kind, default) for name, kind, default in new}
    any_keyword = any(kind == "VAR_KEYWORD" for _, kind, _ in new)
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            kept = any(kind == other for _, other, _ in new)
        elif name not in now:
            kept = kind == "KEYWORD_ONLY" and default == "None" and any_keyword
        else:
            in_place = kind == "KEYWORD_ONLY" or (new[place][0], now[name][0]) == (name, kind)
            kept = in_place and default in ("required", now[name][1])
        if not kept:
            return False
    needed = {n for n, kind, default in new if default == "required" and not kind.startswith("VAR")}
    return needed <= {name for name, _, _ in old}


def test_every_name_is_there_with_its_arguments(released):
    old = dict(released["names"])
    del old["doubling.Problem"]  # It is abstract, and had no constructor of its own.
    new = {name: surface.signature(pkgutil.resolve_name(name)) for name in old}
    assert [name for name in old if not keeps(old[name], new[name])] == []
    assert old.keys() <= surface.names().keys()


@pytest.mark.parametrize("changed", [lambda a, c=1: 0, lambda b=1, a=1: 0, lambda a, b=2: 0])
def test_a_changed_signature_is_noticed(changed):
    assert not keeps(surface.signature(lambda a, b=1: 0), surface.signature(changed))


@pytest.mark.slow
def test_every_flag_is_there():
    now = surface.flags()
    for release in RELEASES.values():
        for command, flags in release["flags"].items():
            assert set(flags) <= set(now[command]), command


def test_a_config_gives_the_same_runs_instances_and_optima():
    now = surface.runs()
    assert [release["runs"] for release in RELEASES.values()] == [now] * 3
