"""What earlier releases wrote (tests/stored) must keep opening, with the same meaning."""

import re
import xml.etree.ElementTree as ElementTree

import pytest

from chaining import assert_holds_results, extend
from check_mztab import MzTab
from harness import ROOT, WITH_OPENMS, analyse, assert_same_results, needs_openms, read_rows, run, warnings

PUBLISHED_TOOLS = ["ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT"]  # PrecisionQuant's statistics may improve


def stored(pattern):
    paths = sorted((ROOT / "tests/stored").glob("*/" + pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=[f"{path.parent.name}-{path.stem}" for path in paths])


def options_of(path):
    return {item.get("name"): item for item in ElementTree.parse(path).iter() if item.tag in ("ITEM", "ITEMLIST")}


@stored("*.ini")
@needs_openms
def test_an_ini_file_runs_and_its_options_remain(path, tmp_path):
    tool = path.stem
    study = path.parent / ("isobaric.mzTab" if tool == "TMTMixedModel" else "label-free.mzTab")
    log = run(tool, "-ini", path, "-in", study, "-out", tmp_path / "out")
    assert tool == "DiffQuantDesign" or "Normalisation: bulk" in log or "classic stands in for bulk" in log  # its "auto"
    run(tool, "-write_ini", tmp_path / "today.ini")
    today = options_of(tmp_path / "today.ini")
    for name, item in options_of(path).items():
        assert (today[name].tag, today[name].get("type")) == (item.tag, item.get("type")), name
        for choices in ("restrictions", "supported_formats"):
            assert today[name].get(choices) is None or set(item.get(choices, "").split(",")) <= set(today[name].get(choices).split(","))


def writer_of(path):
    """The tool that began an mzTab, and the options that ask it for the same analysis today."""
    tool = re.search(r"DiffQuant (\w+)", dict(MzTab(path).metadata)["software[1]"])[1]
    as_released = ["-normalization", "classic"] * (path.parent.name == "1.0")  # what its "auto" meant
    return tool, ["-ini", path.parent / f"{tool}.ini"] * WITH_OPENMS + as_released


@stored("*.mzTab")
def test_an_mztab_gives_its_own_results_again(path, tmp_path):
    tool, options = writer_of(path)
    rows, _ = analyse(tool, tmp_path, "-in", path, *options)
    if tool in PUBLISHED_TOOLS:
        assert_holds_results(MzTab(path), rows, texts=["issue"] if path.parent.name == "1.0" else ["issue", "flags"])
    assert {row["Protein"] for row in rows} == {row["opt_global_protein_group"] for row in MzTab(path).rows["PRT"]} - {"null"}


@stored("*.mzTab")
def test_an_mztab_takes_more_results_and_keeps_its_own(path, tmp_path):
    other = "PrecisionQuant" if writer_of(path)[0] == "ProteinDEqMS" else "ProteinDEqMS"
    longer, _ = extend(other, path, tmp_path / "more.mzTab")
    assert longer.faults == set()


@stored("*.csv")
def test_a_csv_keeps_its_columns_and_a_published_method_its_numbers(path, tmp_path):
    study, expected = path.with_suffix(".mzTab"), read_rows(path)
    tool, options = writer_of(study)
    rows, _ = analyse(tool, tmp_path, "-in", study, *options)
    assert list(rows[0])[: len(expected[0])] == list(expected[0])
    assert sorted(row["Protein"] for row in rows) == sorted(row["Protein"] for row in expected)
    if tool in PUBLISHED_TOOLS:
        assert_same_results(rows, expected)


def test_a_stored_proteome_is_that_of_its_table(tmp_path):
    folder = ROOT / "tests/stored/1.1"
    rows, _ = analyse("ProteinDEqMS", tmp_path, "-in", folder / "sites.mzTab", "-in_proteome", folder / "proteome.tsv")
    assert_same_results(rows, read_rows(folder / "adjusted-sites.csv"))


def test_the_means_of_an_earlier_release_are_recognised(tmp_path):
    study = ["-in", ROOT / "tests/stored/1.1/injections.mzTab"]
    assert warnings(analyse("ProteinDEqMS", tmp_path, *study)[1]) == []
    _, log = analyse("ProteinDEqMS", tmp_path, *study, "-drop_samples", "A1_2")
    assert "only the mean of the technical replicates 'A1_1', 'A1_2'" in warnings(log)[0]


@needs_openms
def test_new_mztab_columns_follow_those_of_1_0(tmp_path):
    old = ROOT / "tests/stored/1.0/isobaric.mzTab"
    run("TMTMixedModel", "-in", old, "-ini", old.parent / "TMTMixedModel.ini", "-out", tmp_path / "new.mzTab")
    before, after = (MzTab(path).headers["PRT"] for path in (old, tmp_path / "new.mzTab"))
    assert after[: len(before)] == before and after[-1].endswith("_flags")


@stored("*.toppas")
@needs_openms
def test_a_pipeline_runs(path, installed, tmp_path):
    study, design = installed.example("ProteinDEqMS")
    installed.call("diffquant-toppas", "run", path, tmp_path, "--node", 1, study, "--node", 2, design)
    tool, folder = ("PrecisionQuant", "results") if path.stem == "precision" else ("EmpiReQuant", "EmpiReQuant")
    assert (tmp_path / "TOPPAS_out" / folder / "study.csv").read_bytes() == installed.direct_results(tool, tmp_path)
