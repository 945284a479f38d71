"""Keeps the Python names of earlier releases working, with a deprecation warning.

`renamed.txt` is the one table of what has moved. This module reads it and hooks into `import`.
"""

import sys
import warnings
from collections import defaultdict
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from inspect import getattr_static
from pathlib import Path
from types import ModuleType
from typing import Any


class RenamedWarning(DeprecationWarning):
    """A program has used a name that has since been moved or changed."""


def read_table() -> dict[str, str]:
    """Return each old name with its current one: `module`, `module:name` or `module:Class.name`."""
    table = {}
    for line in Path(__file__).with_suffix(".txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("#"):
            old, new = line.split()
            table[old] = new
    return table


RENAMED = read_table()
_MODULES_WITH_OLD_NAMES = {old.partition(":")[0] for old in RENAMED}
# By the module that holds the class today: the class, the old attribute and the new one.
_OLD_ATTRIBUTES: dict[str, list[tuple[str, str, str]]] = {}
_VALUES_BEFORE_SETTING: dict[tuple[str, str], list[object]] = defaultdict(list)


def find_current_name(module: str, name: str) -> tuple[str, str]:
    """Return the module and the name under which `module.name` stands today."""
    if new := RENAMED.get(f"{module}:{name}"):
        new_module, _, new_name = new.partition(":")
        return new_module, new_name
    return RENAMED.get(module, module), name


def _warn(old: str, new: str, stacklevel: int = 3) -> None:
    warnings.warn(f"{old} is now {new}.", RenamedWarning, stacklevel=stacklevel)


class _ModuleWithOldNames(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return self._list_public_names()
        if name == "__file__":
            return import_module(RENAMED[self.__name__]).__file__
        module, new_name = find_current_name(self.__name__, name)
        if name.startswith("__") or (module, new_name) == (self.__name__, name):
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        if f"{self.__name__}.{name}" in RENAMED:
            return import_module(f"{self.__name__}.{name}")
        value = getattr(import_module(module), new_name)
        _warn(f"{self.__name__}.{name}", f"{module}.{new_name}")
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        """Set an old name's value where the code reads it today."""
        module, new_name = find_current_name(self.__name__, name)
        is_set_by_import = name.startswith("__") or isinstance(value, ModuleType)
        if is_set_by_import or (module, new_name) == (self.__name__, name):
            super().__setattr__(name, value)
            return
        current = import_module(module)
        if hasattr(current, new_name):
            _VALUES_BEFORE_SETTING[module, new_name].append(getattr(current, new_name))
        setattr(current, new_name, value)

    def __delattr__(self, name: str) -> None:
        """Take back a value set through an old name, which is how a test undoes its patch."""
        module, new_name = find_current_name(self.__name__, name)
        if name in vars(self) or (module, new_name) == (self.__name__, name):
            super().__delattr__(name)
        elif _VALUES_BEFORE_SETTING[module, new_name]:
            value = _VALUES_BEFORE_SETTING[module, new_name].pop()
            setattr(import_module(module), new_name, value)
        else:
            delattr(import_module(module), new_name)

    def __dir__(self) -> list[str]:
        return list({*vars(self), *self._list_public_names()})

    def _list_public_names(self) -> list[str]:
        """Return what `from module import *` gives, the old names included."""
        current = import_module(RENAMED.get(self.__name__, self.__name__))
        names = list(vars(current).get("__all__", vars(current)))
        for old in RENAMED:
            module, _, name = old.partition(":")
            if module == self.__name__ and name and "." not in name:
                names.append(name)
        return [name for name in names if not name.startswith("_")]


class _OldAttribute:
    """A class's old name for one of its methods or properties."""

    def __init__(self, base: type, old: str, new: str) -> None:
        self.base = base
        self.old = old
        self.new = new

    def install(self) -> None:
        """Put the old name on the class, and let a subclass override the new name through it."""
        earlier_hook = vars(self.base).get("__init_subclass__")

        def init_subclass(subclass: Any, **options: Any) -> None:
            if earlier_hook:
                earlier_hook.__func__(subclass, **options)
            else:
                super(self.base, subclass).__init_subclass__(**options)  # type: ignore[arg-type]
            if self.old in vars(subclass) and self.new not in vars(subclass):
                setattr(subclass, self.new, vars(subclass)[self.old])

        setattr(self.base, self.old, self)
        self.base.__init_subclass__ = classmethod(init_subclass)  # type: ignore[assignment]

    def __get__(self, instance: object, owner: type) -> Any:
        _warn(f"{owner.__name__}.{self.old}", f"{owner.__name__}.{self.new}")
        if getattr_static(owner, self.old) is not self:  # An override is calling `super()`.
            return getattr_static(self.base, self.new).__get__(instance, owner)
        return getattr(owner if instance is None else instance, self.new)


class _MovedModuleLoader(Loader):
    def exec_module(self, module: ModuleType) -> None:
        module.__class__ = _ModuleWithOldNames
        _warn(module.__name__, RENAMED[module.__name__], stacklevel=3)


class _OldNamesLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        if module.__name__ in _MODULES_WITH_OLD_NAMES:
            module.__class__ = _ModuleWithOldNames
        for class_name, old, new in _OLD_ATTRIBUTES.get(module.__name__, []):
            _OldAttribute(getattr(module, class_name), old, new).install()


class _OldNamesFinder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in RENAMED:
            return ModuleSpec(name, _MovedModuleLoader(), is_package=True)
        if name not in _MODULES_WITH_OLD_NAMES and name not in _OLD_ATTRIBUTES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _OldNamesLoader(name, spec.origin)
        return spec


def install() -> None:
    """Make the old names importable. `catalog` calls this as it is first imported."""
    for old, new in RENAMED.items():
        module, _, name = new.partition(":")
        class_name, _, attribute = name.partition(".")
        if attribute:
            old_attribute = old.rpartition(".")[2]
            _OLD_ATTRIBUTES.setdefault(module, []).append((class_name, old_attribute, attribute))
    sys.meta_path.insert(0, _OldNamesFinder())
