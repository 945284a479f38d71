"""Checks that refuse JSON and XML nested more deeply than any real file."""

from typing import Any

from catalog import limits
from catalog.errors import BadFile


class JsonTooDeep(ValueError):
    msg = f"it is nested more than {limits.DEEPEST_JSON} deep"  # Named as in `JSONDecodeError`.


def check_json_depth(value: Any) -> Any:
    """Return the decoded value if it is safe to walk by recursion, or raise `JsonTooDeep`."""
    level = [value]
    for _ in range(limits.DEEPEST_JSON + 1):
        containers = [item for item in level if isinstance(item, dict | list)]
        if not containers:
            return value
        level = []
        for container in containers:
            if isinstance(container, dict):
                level.extend(container.values())
            else:
                level.extend(container)
    raise JsonTooDeep


def describe_json_error(error: ValueError | RecursionError) -> str:
    """Return why decoding failed, worded as the end of a sentence."""
    if isinstance(error, RecursionError):
        return JsonTooDeep.msg
    return getattr(error, "msg", "a number is too large")


def check_xml_depth(depth: int, line: int) -> None:
    if depth > limits.DEEPEST_XML:
        raise BadFile(f"The XML is nested more than {limits.DEEPEST_XML} deep.", line)
