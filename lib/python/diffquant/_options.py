"""From keywords to the tool's options. All that is known of an option comes from the C++ library's list."""

import os
from collections.abc import Iterable, Mapping, Set
from numbers import Real
from typing import Union

import numpy as np
import pandas as pd

from . import _core
from ._errors import BAD_OPTION, Error
from ._frames import add_frame

Path = Union[str, "os.PathLike[str]"]
OptionValue = Union[None, bool, float, Path, pd.DataFrame, Iterable[object]]


def find_tool(name: str) -> _core.ToolInfo:
    tools = _core.tools()
    for tool in tools:
        if tool.name == name:
            return tool
    raise Error(f"There is no tool {name!r}. Choose among {', '.join(tool.name for tool in tools)}.", BAD_OPTION)


def keyword_of(option: _core.OptionInfo) -> str:
    return "data" if option.name == "in" else option.name.replace(":", "_")


def as_word(value: object, keyword: str) -> bytes:
    """One value, as the command line would have it."""
    if isinstance(value, (bool, np.bool_)):
        return b"true" if value else b"false"
    if not isinstance(value, (str, bytes, os.PathLike, Real)):
        raise Error(f"'{keyword}' cannot take a value of the type {type(value).__name__}. See diffquant.options().", BAD_OPTION)
    try:
        word = os.fsencode(value if isinstance(value, (bytes, os.PathLike)) else str(value))
    except UnicodeError:
        word = b"\0"
    if b"\0" in word:
        raise Error(f"'{keyword}' is {value!r}, which has a character that no name can have. Remove it.", BAD_OPTION)
    return word


def _is_many(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, pd.DataFrame))


def _items_of(value: object) -> list[object]:
    if isinstance(value, Mapping):
        return [f"{name}={_as_text(item)}" for name, items in value.items() for item in _items_of(items)]
    if not isinstance(value, Iterable) or not _is_many(value):
        return [value]
    return sorted(value, key=str) if isinstance(value, Set) else list(value)


def _as_text(value: object) -> str:
    return os.fsdecode(as_word(value, "NAME=VALUE"))


def _add_option(request: _core.Request, option: _core.OptionInfo, keyword: str, value: object) -> None:
    if option.takes_table and isinstance(value, pd.DataFrame):
        add_frame(request, option.name, keyword, value)
    elif option.takes_table and _is_many(value):
        items = _items_of(value)
        if keyword in ("data", "design") or not all(isinstance(item, str) for item in items):
            raise Error(f"'{keyword}' is a {type(value).__name__}. Give a pandas DataFrame or the path of a file.", BAD_OPTION)
        add_frame(request, option.name, keyword, pd.DataFrame({keyword: items}))
    else:
        for item in _items_of(value) or [""]:
            word = as_word(item, keyword)
            request.add_value(option.name, os.path.expanduser(word) if option.type in ("input", "output") else word)


def make_request(tool: _core.ToolInfo, keywords: Mapping[str, object]) -> _core.Request:
    """A keyword that is None keeps its default."""
    request = _core.Request(tool)
    known = {keyword_of(option): option for option in tool.options}
    for keyword, value in keywords.items():
        if keyword not in known:
            request.add_value(keyword, b"")  # the library knows which tool has it, if any
        elif value is not None:
            _add_option(request, known[keyword], keyword, value)
    return request
