"""What must hold when a tool writes or extends an mzTab."""

import re

import pytest

from check_mztab import MzTab
from harness import analyse, number

RESULT_COLUMNS = {"log2FC": "log2FC", "SE": "SE", "pvalue": "pvalue", "adj_pvalue": "adj.pvalue"}


def extend(tool, source, target, *arguments):
    """Run a tool from one mzTab into another; check that all is kept and no fault is added. Return the new file and the CSV's rows."""
    rows, _ = analyse(tool, target.parent, "-in", source, "-out", target, *arguments)
    before, after = MzTab(source), MzTab(target)
    assert after.faults <= before.faults
    assert_keeps(before, after)
    assert_holds_results(after, rows)
    return after, rows


def assert_keeps(before, after):
    """Only DiffQuant's own notes may be renumbered or rewritten, and only its own empty cells filled."""
    ours = re.compile(r"\[, , DiffQuant (design|result|format)")
    assert {line for line in before.metadata if not line[0].startswith("custom")} <= set(after.metadata)
    assert {value for _, value in before.metadata if not ours.match(value)} <= {value for _, value in after.metadata}
    assert after.comments == before.comments
    for section, header in before.headers.items():
        assert after.headers[section][: len(header)] == header
        if section != "PRT":
            assert after.rows[section] == before.rows[section]
    assert len(after.rows["PRT"]) >= len(before.rows["PRT"])
    fillable = {"opt_global_protein_group", "opt_global_gene", "opt_global_features"}
    for old, new in zip(before.rows["PRT"], after.rows["PRT"]):
        assert {item for item in old.items() if item[0] not in fillable or item[1] != "null"} <= new.items()


def assert_holds_results(mztab, rows, texts=("issue", "flags")):
    """Every row of the CSV is in the protein section, under the column names that the manual gives."""
    proteins = {row["opt_global_protein_group"]: row for row in mztab.rows["PRT"]}
    assert any(row["pvalue"] for row in rows)
    for row in rows:
        prefix = "opt_global_" + re.sub(r"[^A-Za-z0-9]", "_", f"{row['method']}_{row['Label']}_")
        protein = proteins[row["Protein"]]
        assert [protein[prefix + column] for column in texts] == [row[column] or "null" for column in texts]
        for ours, theirs in RESULT_COLUMNS.items():
            assert number(protein[prefix + ours]) == pytest.approx(number(row[theirs]), rel=1e-9, abs=0, nan_ok=True)
