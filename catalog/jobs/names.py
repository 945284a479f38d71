"""The stable names under which jobs are stored, so that their functions are free to move."""

from collections.abc import Callable
from typing import Any

from django.utils.module_loading import import_string

from catalog.renamed import find_current_name

# Each name with the dotted path of its function. An app adds its own in `AppConfig.ready`.
# A name is stored in libraries, so it never changes.
JOB_FUNCTIONS: dict[str, str] = {}


def get_job_name(work: Callable[..., Any] | str) -> str:
    """Return the stable name of a job's function, or its dotted path if it has none."""
    path = work if isinstance(work, str) else f"{work.__module__}.{work.__name__}"
    module, _, function = path.rpartition(".")
    current_path = ".".join(find_current_name(module, function))
    for name, registered_path in JOB_FUNCTIONS.items():
        if registered_path == current_path:
            return name
    return path


def load_job_function(name: str) -> Callable[..., Any]:
    """Import the function that a stored name or dotted path stands for."""
    return import_string(JOB_FUNCTIONS.get(name, name))
