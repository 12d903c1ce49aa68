"""What earlier releases wrote (tests/stored) must keep opening, with the same meaning."""

import xml.etree.ElementTree as ElementTree

import pytest

from chaining import assert_holds_results, extend
from check_mztab import MzTab
from harness import ROOT, analyse, run


def stored(pattern):
    paths = sorted((ROOT / "tests/stored").glob("*/" + pattern))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=[f"{path.parent.name}-{path.stem}" for path in paths])


def options_of(path):
    return {item.get("name"): item for item in ElementTree.parse(path).iter() if item.tag in ("ITEM", "ITEMLIST")}


@stored("*.ini")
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


@stored("*.mzTab")
def test_an_mztab_gives_its_own_results_again_and_takes_more(path, tmp_path):
    tool, other = ("TMTMixedModel", "ProteinDEqMS") if path.stem == "isobaric" else ("ProteinDEqMS", "PeptideSharedLRT")
    as_released = ["-normalization", "classic"] * (path.parent.name == "1.0")  # what its "auto" meant
    rows, _ = analyse(tool, tmp_path, "-in", path, "-ini", path.parent / f"{tool}.ini", *as_released)
    assert_holds_results(MzTab(path), rows, texts=["issue"])  # 1.0 wrote no flags
    assert extend(other, path, tmp_path / "more.mzTab")[0].faults == set()


def test_new_mztab_columns_follow_those_of_1_0(tmp_path):
    old = ROOT / "tests/stored/1.0/isobaric.mzTab"
    run("TMTMixedModel", "-in", old, "-ini", old.parent / "TMTMixedModel.ini", "-out", tmp_path / "new.mzTab")
    before, after = (MzTab(path).headers["PRT"] for path in (old, tmp_path / "new.mzTab"))
    assert after[: len(before)] == before and after[-1].endswith("_flags")


@stored("*.toppas")
def test_a_pipeline_runs(path, installed, tmp_path):
    study, design = installed.example("ProteinDEqMS")
    installed.call("diffquant-toppas", "run", path, tmp_path, "--node", 1, study, "--node", 2, design)
    assert (tmp_path / "TOPPAS_out/EmpiReQuant/study.csv").read_bytes() == installed.direct_results("EmpiReQuant", tmp_path)
