"""Cutting a notebook function loose from the notebook's globals.

After Run All, a name such as ``target`` means whatever the last cell made it. A lab must go
on using what it meant when the lab was declared, and so must the helpers that the lab calls.
"""

import contextlib
import io
import pickle
from collections.abc import Iterator
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

T = TypeVar("T")


def freeze(value: T, notebook: dict[str, Any]) -> T:
    """A deep copy of `value`, in which functions from `notebook` see its globals as of now.

    Modules, classes, and objects that cannot be pickled are shared, not copied.
    """
    return _Freezer(notebook).copy(value)


class _Freezer:
    def __init__(self, notebook: dict[str, Any]) -> None:
        self.notebook = notebook
        self.snapshot = dict(notebook)
        self.copied: set[str] = set()
        self.functions: dict[FunctionType, FunctionType] = {}

    def copy(self, value: T) -> T:
        """Pickling walks through any object, and lets us swap the functions that it meets."""
        kept: list[Any] = []

        class Writer(pickle.Pickler):
            def persistent_id(self, obj: Any) -> int | None:
                if not isinstance(obj, FunctionType | ModuleType | type):
                    return None
                kept.append(obj)
                return len(kept) - 1

        rebind = self.rebind

        class Reader(pickle.Unpickler):
            def persistent_load(self, index: int) -> Any:
                return rebind(kept[index])

        buffer = io.BytesIO()
        try:
            Writer(buffer).dump(value)
            copied: T = Reader(io.BytesIO(buffer.getvalue())).load()
        except Exception:  # an object's own pickling code may raise anything
            return value
        return copied

    def rebind(self, original: Any) -> Any:
        if not (
            isinstance(original, FunctionType) and original.__globals__ is self.notebook
        ):
            return original
        if original not in self.functions:
            code = original.__code__
            cells = tuple(CellType() for _ in code.co_freevars)
            function = FunctionType(code, self.snapshot, closure=cells)
            self.functions[original] = function
            for cell, old in zip(cells, original.__closure__ or (), strict=True):
                with contextlib.suppress(ValueError):  # the old cell is still empty
                    cell.cell_contents = self.copy(old.cell_contents)
            function.__defaults__ = self.copy(original.__defaults__)
            function.__kwdefaults__ = self.copy(original.__kwdefaults__)
            vars(function).update(vars(original))
            for name in _names(code):
                if name in self.notebook and name not in self.copied:
                    self.copied.add(name)
                    self.snapshot[name] = self.copy(self.notebook[name])
        return self.functions[original]


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
