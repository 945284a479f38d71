"""Lists what a program can use in a checkout: Python names, commands with their flags, and routes.

Run in a release's checkout, it prints that release's frozen list:

    python PATH/TO/surface.py > release-N.jsonl
"""

import ast
import inspect
import json
import os
import sys
from importlib import import_module
from pathlib import Path

PACKAGES = ("catalog", "indexer", "sdi")


def list_modules(root):
    for package in PACKAGES:
        for path in sorted((root / package).rglob("*.py")):
            parts = path.relative_to(root).with_suffix("").parts
            if "migrations" not in parts:
                yield ".".join(parts).removesuffix(".__init__"), path


def list_defined_names(body, with_imports=False):
    """Yield the public names that these statements define, or import in order to offer them."""
    for node in body:
        names = []
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names = [node.name]
        elif isinstance(node, ast.Assign):
            parts = [part for target in node.targets for part in ast.walk(target)]
            names = [part.id for part in parts if _is_stored_name(part)]
        elif isinstance(node, ast.AnnAssign) and node.value:
            names = [node.target.id]
        elif isinstance(node, ast.ImportFrom) and node.module.startswith(PACKAGES):
            offered = [alias for alias in node.names if with_imports or alias.asname == alias.name]
            names = [alias.asname or alias.name for alias in offered]
        yield from (name for name in names if not name.startswith("_"))


def _is_stored_name(node):
    return isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)


def describe_parameters(value):
    """Return a callable's parameters as [name, kind, is_optional], or None if it has none."""
    if not (inspect.isroutine(value) or inspect.isclass(value) or hasattr(value, "__wrapped__")):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [
        [parameter.name, parameter.kind.value, parameter.default is not parameter.empty]
        for parameter in parameters
    ]


def describe_module(name, path):
    module = import_module(name)
    body = ast.parse(path.read_text(encoding="utf-8")).body
    classes = {node.name: node for node in body if isinstance(node, ast.ClassDef)}
    names = {}
    for member in list_defined_names(body, with_imports=path.name == "__init__.py"):
        value = getattr(module, member)
        is_own = getattr(value, "__module__", "").startswith(PACKAGES) if callable(value) else False
        names[member] = describe_parameters(value) if is_own else None
        for attribute in list_defined_names(getattr(classes.get(member), "body", [])):
            # Django takes fields and `Meta` out of the class.
            if attribute in vars(value):
                found = getattr(value, attribute, None)
                is_method = inspect.isroutine(found)
                names[f"{member}.{attribute}"] = describe_parameters(found) if is_method else None
    return {"module": name, "names": names}


def describe_command(name):
    from django.core.management import get_commands, load_command_class

    parser = load_command_class(get_commands()[name], name).create_parser("dualdex", name)
    flags = {}
    for action in parser._actions:
        for flag in action.option_strings or [action.dest]:
            flags[flag] = [action.dest, sorted(map(str, action.choices or []))]
    return {"command": name, "flags": flags}


def list_routes(patterns, prefix="", namespace=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern)
        if hasattr(pattern, "url_patterns"):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from list_routes(pattern.url_patterns, route, inner)
        else:
            yield [route, pattern.name and namespace + pattern.name]


def describe_checkout(root):
    from django.core.management import get_commands
    from django.urls import get_resolver

    for name, path in list_modules(root):
        yield describe_module(name, path)
    for name, app in sorted(get_commands().items()):
        if app.startswith(PACKAGES):
            yield describe_command(name)
    for route in list_routes(get_resolver().url_patterns):
        yield {"route": route}


if __name__ == "__main__":
    import django

    sys.path[0] = str(Path.cwd())
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    for description in describe_checkout(Path.cwd()):
        print(json.dumps(description, separators=(",", ":")))
