"""Chains that start from real files: other programs' mzTab, and isobaric studies with fractions."""

import pytest

from chaining import extend
from check_mztab import MzTab
from harness import DATA, analyse, assert_same_results, needs_shared, run, write_rows

pytestmark = needs_shared

CONDITIONS = {
    "openms-files/fractions-3.2.mzTab.gz": {"BSA1_F1": "A", "BSA2_F1": "A", "BSA3_F1": "B"},
    "user-files/quantms/PXD019515.mzTab.gz": {
        f"FAIMS_2CV_OTIT_HCD_300ITMS2_{name}_{n}": name for name in ("Blank", "Single_HeLa") for n in (1, 2, 3)
    },
}


@pytest.mark.parametrize("name", CONDITIONS)
def test_other_programs_mztab_is_kept_and_extended(name, tmp_path):
    design = write_rows(tmp_path / "design.tsv", [{"sample": run, "condition": group} for run, group in CONDITIONS[name].items()])
    tools = ["ProteinDEqMS", "PeptideSharedLRT"]  # neither file has enough replicated peptides for EmpiReQuant
    source = DATA / name
    for tool in tools:
        target = tmp_path / f"{tool}.mzTab"
        _, rows = extend(tool, source, target, *(["-design", design] if tool == tools[0] else []))
        assert_same_results(rows, analyse(tool, tmp_path, "-in", DATA / name, "-design", design)[0])
        source = target
    run(tools[0], "-in", source, "-out", tmp_path / "again.mzTab")
    before, after = MzTab(source), MzTab(tmp_path / "again.mzTab")
    assert after.rows == before.rows and after.faults == before.faults


@pytest.mark.parametrize(
    "inputs",
    [
        ["-in", DATA / "openms-files/tmt10.consensusXML.gz", "-design", DATA / "openms-files/tmt10_design.tsv"],
        ["-in", DATA / "user-files/quantms/openms_tmt_3mixtures_msstats.csv.gz"],
    ],
    ids=["fractions", "mixtures"],
)
def test_real_isobaric_studies_chain(inputs, tmp_path):
    expected, _ = analyse("TMTMixedModel", tmp_path, *inputs, "-out", tmp_path / "a.mzTab")
    assert MzTab(tmp_path / "a.mzTab").faults == set()
    _, rows = extend("ProteinDEqMS", tmp_path / "a.mzTab", tmp_path / "b.mzTab")
    assert_same_results(rows, analyse("ProteinDEqMS", tmp_path, *inputs)[0])
    assert_same_results(analyse("TMTMixedModel", tmp_path, "-in", tmp_path / "b.mzTab")[0], expected)
