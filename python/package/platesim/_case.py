"""A case as Python gives it → the text and `section.key=value` settings that the library parses."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from numbers import Integral, Real
from typing import Any, Union

import numpy as np

from . import _core
from ._errors import InputError
from ._motion_table import csv_text

Case = Union[str, "os.PathLike[str]", Mapping[str, Any]]


def examples() -> dict[str, str]:
    """The text of each built-in case, under the name that `Simulation` takes."""
    return dict(_core.examples())


def start(case: Case, model: str | None, settings: Mapping[str, Any] | None) -> _core.Engine:
    """The engine at t = 0."""
    if model not in (None, "viscous", "inviscid"):
        raise InputError(f"model is 'viscous' or 'inviscid', not {model!r}")
    if not isinstance(settings, (Mapping, type(None))):
        raise InputError("settings is a dict, such as {'viscous.resolution': 'draft'}")
    overrides = spell_keys(settings or {}) + ([f"run.model={model}"] if model else [])
    try:
        return start_with(case, overrides)
    except InputError as error:
        # The keys went in as the command's overrides do, but the user typed no command.
        place = "" if isinstance(case, Mapping) else "settings: "
        message = str(error).replace("command line: ", place)
        # Nor the text that the arrays became.
        raise InputError(re.sub(r"motion\.(\w+\.)?table = `.*?`: ", "", message)) from None


def start_with(case: Case, overrides: list[str]) -> _core.Engine:
    if isinstance(case, Mapping):
        return _core.Engine.from_text("", spell_keys(case) + overrides)
    if isinstance(case, str) and "\n" in case:
        return _core.Engine.from_text(case, overrides)
    if isinstance(case, str) and case.replace("-", "_").isidentifier() and not os.path.isfile(case):
        return _core.Engine.from_text(_core.example(case), overrides)
    if isinstance(case, (str, os.PathLike)):
        return _core.Engine.from_file(case, overrides)
    raise InputError(f"a case is a path, an example's name or a dict of sections, not {case!r}")


def spell_keys(keys: Mapping[str, Any], prefix: str = "") -> list[str]:
    """Takes {"section.key": value} and {"section": {"key": value}} alike."""
    spelt = []
    for key, value in keys.items():
        name = f"{prefix}{key}"
        if is_table(name, value):
            spelt.append(f"{name}={csv_text(name, value)}")
        elif isinstance(value, Mapping):
            spelt += spell_keys(value, f"{name}.")
        else:
            spelt.append(f"{name}={spell(name, value)}")
    return spelt


def is_table(name: str, value: object) -> bool:
    """Whether this is a motion's table in arrays, and neither its text nor a plate named table."""
    is_plate = isinstance(value, Mapping) and "kind" in value
    is_key = re.fullmatch(r"motion\.(\w+\.)?table", name, re.IGNORECASE)
    return bool(is_key) and not is_plate and not isinstance(value, str)


def spell(name: str, value: object, is_inner: bool = False) -> str:
    """A value as a case file would have it. A float keeps all its digits."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, Real):
        return repr(float(value))
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        items = [spell(name, item, is_inner=True) for item in value]
        if is_inner:
            return f"({', '.join(items)})"
        are_points = all(item.startswith("(") for item in items)
        return (" " if are_points else ", ").join(items) or "none"
    raise InputError(f"{name}: expected text, a number, a bool or a list, found {value!r}")
