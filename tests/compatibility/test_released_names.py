"""Whatever a program could import, call, run or request in a release, it still can."""

import json
from functools import reduce
from importlib import import_module
from inspect import Parameter
from pathlib import Path

import pytest
from django.urls import get_resolver

from catalog.renamed import RENAMED
from tests.compatibility import surface

pytestmark = pytest.mark.filterwarnings("ignore::catalog.renamed.RenamedWarning")

ROOT = Path(__file__).parents[2]
RELEASED = [
    json.loads(line)
    for path in sorted(Path(__file__).parent.glob("release-*.jsonl"))
    for line in path.read_text(encoding="utf-8").splitlines()
]
VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def list_released(kind):
    released = [description for description in RELEASED if kind in description]
    assert released
    return released


def find_broken_parameters(old, new):
    """Yield the parameters through which a call that once worked would now fail."""
    by_name = {
        name: (position, kind, optional) for position, (name, kind, optional) in enumerate(new)
    }
    for position, (name, kind, was_optional) in enumerate(old):
        if kind in VARIADIC:
            if kind not in [new_kind for _, new_kind, _ in new]:
                yield f"*{name} is gone"
        elif name not in by_name:
            yield f"{name} is gone"
        else:
            new_position, new_kind, is_optional = by_name.pop(name)
            if kind != Parameter.KEYWORD_ONLY and (new_position, new_kind) != (position, kind):
                yield f"{name} has moved"
            if was_optional and not is_optional:
                yield f"{name} has lost its default"
    for name, (_, kind, is_optional) in by_name.items():
        if kind not in VARIADIC and not is_optional:
            yield f"{name} is new, and required"


def test_every_released_name_can_be_imported_and_called_as_before():
    broken = []
    for released in list_released("module"):
        module = import_module(released["module"])
        for name, old_parameters in released["names"].items():
            place = f"{released['module']}:{name}"
            try:
                value = reduce(getattr, name.split("."), module)
            except AttributeError:
                broken.append(f"{place} is gone")
                continue
            if old_parameters is None:
                continue
            new_parameters = surface.describe_parameters(value)
            if new_parameters is None:
                broken.append(f"{place} cannot be called")
                continue
            for fault in find_broken_parameters(old_parameters, new_parameters):
                broken.append(f"{place}: {fault}")
    assert not broken, "\n".join(broken)


def test_every_released_command_keeps_its_flags():
    for released in list_released("command"):
        flags = surface.describe_command(released["command"])["flags"]
        for flag, (destination, choices) in released["flags"].items():
            new_destination, new_choices = flags[flag]
            assert new_destination == destination
            assert not new_choices or set(choices) <= set(new_choices)


def test_every_released_route_keeps_its_address_and_its_name():
    routes = list(surface.list_routes(get_resolver().url_patterns))
    assert [old for old in list_released("route") if old["route"] not in routes] == []


def test_the_table_holds_only_released_names():
    names = set()
    for released in list_released("module"):
        names.add(released["module"])
        names.update(f"{released['module']}:{name}" for name in released["names"])
    assert sorted(RENAMED.keys() - names) == []


def test_no_old_name_is_used_for_something_else():
    modules = dict(surface.list_modules(ROOT))
    taken = []
    for old, new in RENAMED.items():
        module, _, name = old.partition(":")
        if module not in modules or "." in name:
            continue
        if not name:
            taken.append(old)
        elif name in vars(import_module(module)):
            new_module, _, new_name = new.partition(":")
            if getattr(import_module(module), name) is not getattr(
                import_module(new_module), new_name
            ):
                taken.append(old)
    assert taken == []
