"""The quickstart's simulated study: what is planted in it is found."""

import os
import re
import subprocess

import pytest
from harness import BUILD, ROOT, analyse, calls, number, read_rows, simulate, warnings


def quickstart(folder, *arguments):
    command = [ROOT / "workflows/quickstart.sh", "--out", folder, *arguments]
    return subprocess.check_output(command, env={**os.environ, "DIFFQUANT_BUILD": str(BUILD)}, stderr=subprocess.STDOUT, text=True)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """The folder of results, their rows, and the log."""
    folder = tmp_path_factory.mktemp("example")
    log = quickstart(folder, "-out_sets", folder / "sets.csv")
    return folder, read_rows(folder / "PrecisionQuant.csv"), log


def test_it_is_read_as_maxquant_without_its_contaminants_and_draws_no_warning(example):
    folder, rows, log = example
    marked = [row for row in read_rows(folder / "example/peptides.txt") if row["Potential contaminant"] == "+"]
    assert len({row["Proteins"] for row in marked}) == 8
    assert "MaxQuant peptides" in log and re.search(f"Removed {len(marked)} .*contaminant", log) and not warnings(log)
    assert {row["Label"] for row in rows} == {"treated vs control"}
    assert all(re.fullmatch(r"SIM\d{4}", row["Protein"]) and row["Description"].endswith("(simulated)") for row in rows)
    assert len({row["Gene"] for row in rows}) == len(rows) and rows[0]["Gene"] in log.split("Top proteins")[1]


def test_the_on_off_proteins_are_found_on_their_side(example):
    folder, rows, _ = example
    planted = {row["protein"]: row["only_in"] for row in read_rows(folder / "example/truth.tsv") if row["only_in"]}
    assert sorted(planted.values()) == 10 * ["control"] + 10 * ["treated"]
    flags = {"treated": "absentInDenominator", "control": "absentInNumerator"}
    found = [row for row in rows if row["Protein"] in planted]
    assert len(found) == 20 and all(flags[planted[row["Protein"]]] in row["flags"] for row in found)
    assert len(calls(found)) >= 15


def test_three_pathways_rise_and_two_fall(example):
    found = {row["Set"]: number(row["statistic"]) > 0 for row in calls(read_rows(example[0] / "sets.csv"))}
    assert found == {
        **dict.fromkeys(["Gizmo assembly", "Sprocket signalling", "Glimmer biosynthesis"], True),
        **dict.fromkeys(["Widget transport", "Doodle degradation"], False),
    }


def test_the_batches_are_balanced_run_in_turn_and_worth_adjusting_for(example, tmp_path):
    folder, rows, _ = example
    design = sorted(read_rows(folder / "example/design.tsv"), key=lambda row: int(row["run_order"]))
    assert [int(row["run_order"]) for row in design] == list(range(1, 13))
    assert [row["batch"] for row in design] == 6 * ["batch1"] + 6 * ["batch2"]
    assert [row["condition"] for row in design[:6]].count("treated") == 3
    unadjusted, log = analyse("PrecisionQuant", tmp_path, "-in", folder / "example/peptides.txt", "-design", folder / "example/design.tsv")
    assert "-blocks batch" in log and len(calls(unadjusted)) < len(calls(rows))


@pytest.mark.parametrize("name", ["peptides.txt", "design.tsv", "sets.gmt"])
def test_the_installed_copy_is_the_same(example, name):
    assert (BUILD / "share/diffquant/example/tutorial" / name).read_bytes() == (example[0] / "example" / name).read_bytes()


@pytest.mark.parametrize("arguments", [["--tool", "EmpiReQuant"], ["-method", "welch"], ["-blocks", "batch"]])
def test_the_quickstart_adds_the_block_only_where_it_can(arguments, tmp_path):
    assert "Top proteins" in quickstart(tmp_path, *arguments)


def test_the_isobaric_example_has_the_genes_of_its_pathways(tmp_path):
    log = quickstart(tmp_path, "--isobaric")
    assert "Gizmo assembly (up)" in log and "Widget transport (down)" in log and not warnings(log)


def test_readable_names_change_no_value(tmp_path):
    plain, readable = (read_rows(simulate(tmp_path / str(on), readable=on) / "peptides.tsv") for on in (0, 1))
    assert plain and [row["B2"] for row in plain] == [row["treated_2"] for row in readable]
