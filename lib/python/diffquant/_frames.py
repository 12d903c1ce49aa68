"""Between pandas and the tables of the C++ library."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from . import _core
from ._errors import BAD_INPUT, Error

NUMBERS = {"floating", "integer", "mixed-integer-float", "decimal"}  # as pandas infers them
LARGEST_EXACT_INTEGER = 2**53


def _columns_of(frame: pd.DataFrame) -> Iterator[tuple[object, "pd.Series[Any]"]]:
    """Those that to_csv would write, without an index that merely numbers the rows or repeats a column."""
    for level, name in enumerate(frame.index.names):
        labels = pd.Series(frame.index.get_level_values(level))
        numbers_rows = name is None and pd.api.types.is_integer_dtype(labels)
        repeats = name is not None and any(name == header and labels.tolist() == cells.tolist() for header, cells in frame.items())
        if not numbers_rows and not repeats:
            yield "" if name is None else name, labels
    yield from frame.items()


def _as_numbers(cells: "pd.Series[Any]") -> NDArray[np.float64] | None:
    """None for text, and for integers so long that they are names and a double would confuse them."""
    kind = pd.api.types.infer_dtype(cells, skipna=True)
    if kind not in NUMBERS:
        return None
    if cells.dtype == object:
        cells = cells.where(cells.notna(), np.nan)
    plain = isinstance(cells.dtype, np.dtype)
    numbers = cells.to_numpy(dtype=np.float64) if plain else cells.astype("Float64").to_numpy(dtype=np.float64, na_value=np.nan)
    if kind == "integer" and (np.abs(numbers) >= LARGEST_EXACT_INTEGER).any():
        return None
    return np.ascontiguousarray(numbers)


def _as_text(cell: object) -> str:
    if isinstance(cell, (list, tuple, np.ndarray)):
        return ";".join(map(_as_text, np.ravel(cell) if isinstance(cell, np.ndarray) else cell))
    return cell.decode() if isinstance(cell, bytes) else str(cell)


def _as_texts(cells: "pd.Series[Any]") -> tuple[list[str], NDArray[np.intc]]:
    """Each text once, and each row's place among them: a long table repeats few texts in millions of rows."""
    if cells.dtype == object and pd.api.types.infer_dtype(cells, skipna=True) != "string":
        cells = cells.map(_as_text, na_action="ignore")  # lists cannot be hashed, and True would be taken for 1
    codes, distinct = pd.factorize(cells)
    texts = [_as_text(cell) for cell in distinct.tolist()]
    "".join(texts).encode()  # refuses the remains of a wrong decoding
    return texts, codes.astype(np.intc)


def _add_column(request: _core.Request, option: str, name: str, cells: "pd.Series[Any]") -> None:
    numbers = _as_numbers(cells)
    holds_objects = cells.dtype == object or getattr(cells.dtype, "storage", None) == "python"
    if numbers is not None:
        request.add_numbers(option, name, numbers)
    elif not (holds_objects and request.try_add_strings(option, name, np.ascontiguousarray(cells.array))):
        request.add_texts(option, name, *_as_texts(cells))


def add_frame(request: _core.Request, option: str, keyword: str, frame: pd.DataFrame) -> None:
    if frame.columns.nlevels > 1:
        raise Error(f"The frame given as '{keyword}' has several rows of headers. Give each column one name.", BAD_INPUT)
    request.add_table(option)
    for header, cells in _columns_of(frame):
        try:
            _add_column(request, option, _as_text(header).encode().decode(), cells)
        except (TypeError, ValueError, ArithmeticError, NotImplementedError) as fault:
            place = f"Column {header!r} of the frame given as '{keyword}'"
            raise Error(f"{place} cannot be read ({fault}). Convert it to numbers or text, or leave it out.", BAD_INPUT) from fault


def make_frame(columns: Iterable[tuple[str, list[str] | NDArray[np.float64], bool]]) -> pd.DataFrame:
    """What read_csv would make of the file, but with all digits, and with no name taken for a number or a missing value."""
    names, cells = [], []
    for name, values, counts in columns:
        names.append(name)
        if isinstance(values, list):
            cells.append(pd.Series(values, dtype=str).where(lambda texts: texts != ""))
        else:
            cells.append(pd.Series(values, dtype=np.int64 if counts else np.float64))
    return pd.DataFrame(dict(enumerate(cells))).set_axis(names, axis=1)  # a sample may have the name of another column
