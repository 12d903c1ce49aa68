"""Differential protein abundance between conditions.

    result = diffquant.analyse(data, design, blocks=["batch"], control="DMSO")
    result.tests
    result.write_report("report.html")
"""

import pandas as pd

from . import _core
from ._errors import Error, StudyWarning
from ._options import OptionValue, Path, find_tool, keyword_of, make_request
from ._result import Result
from ._watch import watch

__all__ = ["Error", "Result", "StudyWarning", "analyse", "options", "tools"]
__version__ = _core.version()


def analyse(
    data: Path | pd.DataFrame,
    design: Path | pd.DataFrame | None = None,
    tool: str = "PrecisionQuant",
    *,
    no_progress: bool = False,
    **options: OptionValue,
) -> Result:
    """Test which proteins differ significantly in abundance.

    `data` holds the intensities, as a file of any format that the tools read or as a frame with the columns of such a table. `design`
    gives each sample its condition, and can be left out if the data name theirs. The keywords are the tool's options, which
    diffquant.options(tool) lists. Raises diffquant.Error for what the tool would refuse.
    """
    request = make_request(find_tool(tool), {"data": data, "design": design, **options})
    return Result(watch(request.run, not no_progress), tool, not no_progress)


def tools() -> dict[str, str]:
    """The names that `tool` can have, each with what it does."""
    return {tool.name: tool.summary for tool in _core.tools()}


def options(tool: str = "PrecisionQuant") -> pd.DataFrame:
    """The keywords that analyse() takes for this tool, with their types, defaults, choices and help."""
    rows = {
        keyword_of(option): {
            "type": f"list of {option.type}" if option.is_list else option.type,
            "default": " ".join(option.defaults),
            "choices": option.choices,
            "help": option.help,
        }
        for option in find_tool(tool).options
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("keyword")
