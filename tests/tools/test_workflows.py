"""The installed shell chain, Snakemake workflow and CWL descriptions."""

import json
import shutil

import pytest

from chaining import assert_holds_results
from check_mztab import MzTab
from harness import needs_openms, needs_program, read_rows, write_rows
from installation import assert_finds_the_changes
from studies import LABEL_FREE_TOOLS, TOOLS
from upstream import label_free_study


@needs_program("FeatureLinkerUnlabeledQT")
def test_the_shell_chain(installed, tmp_path):
    files = label_free_study(tmp_path)
    installed.call(installed.workflows / "shell/label_free.sh", tmp_path / "design.tsv", tmp_path / "out", *files)
    mztab = MzTab(tmp_path / "out/results.mzTab")
    assert mztab.faults == set()
    for tool in LABEL_FREE_TOOLS:
        assert_finds_the_changes(tmp_path / f"out/{tool}.csv", tmp_path / "truth.tsv")
        assert_holds_results(mztab, read_rows(tmp_path / f"out/{tool}.csv"))


def snakemake(installed, folder, sheet, *options, **expectation):
    snakefile = installed.workflows / "snakemake/Snakefile"
    return installed.call("snakemake", "-s", snakefile, "--config", f"sheet={sheet}", *options, cwd=folder, **expectation)


@needs_program("snakemake")
def test_snakemake_runs_the_example_sheet(installed, tmp_path):
    snakemake(installed, tmp_path, installed.workflows / "snakemake/example.tsv", "--cores", 2)
    assert len(list(tmp_path.glob("results/*/*.mzTab"))) == len(list(tmp_path.glob("results/*/*.html"))) == 6
    assert len(list(tmp_path.glob("results/*/*.xlsx"))) == 6
    assert read_rows(tmp_path / "results/label-free/PrecisionQuant-sets.csv")[0]["Set"].endswith("_PATHWAY")
    assert "1 % FDR" in (tmp_path / "results/label-free/EmpiReQuant.log").read_text()
    assert (tmp_path / "results/label-free/EmpiReQuant.csv").read_bytes() == installed.direct_results("EmpiReQuant", tmp_path)
    assert (tmp_path / "results/isobaric/TMTMixedModel.csv").read_bytes() == installed.direct_results(
        "TMTMixedModel", tmp_path, "-moderated"
    )


@needs_program("snakemake")
def test_snakemake_resumes_after_a_failure(installed, tmp_path):
    study, design = installed.example("ProteinDEqMS")
    (tmp_path / "late.tsv").write_text("sample\tcondition\nelsewhere\tA\n")
    common = {"input": study, "tools": "ProteinDEqMS", "options": "-contrasts 'A vs B'"}
    sheet = write_rows(
        tmp_path / "sheet.tsv", [{"study": "good", "design": design, **common}, {"study": "late", "design": "late.tsv", **common}]
    )
    snakemake(installed, tmp_path, sheet, "--cores", 1, "--keep-going", expect=1)
    good, late = (tmp_path / f"results/{name}/ProteinDEqMS.csv" for name in ("good", "late"))
    assert "elsewhere" in late.with_suffix(".log").read_text() and not late.exists()
    written = good.stat().st_mtime_ns
    shutil.copy(design, tmp_path / "late.tsv")
    snakemake(installed, tmp_path, sheet, "--cores", 1)
    assert good.stat().st_mtime_ns == written
    assert late.read_bytes() == good.read_bytes() == installed.direct_results("ProteinDEqMS", tmp_path, "-contrasts", "A vs B")


@needs_program("snakemake")
def test_snakemake_submits_with_threads_and_memory(installed, tmp_path):
    """A script stands in for a cluster's submit command: it notes what was asked for, and runs the job here."""
    study, design = installed.example("ProteinDEqMS")
    row = {"study": "one", "input": study, "design": design, "tools": "EmpiReQuant", "threads": 3, "mem_mb": 700}
    (tmp_path / "submit").write_text('echo "$1 $2" >> requests\nsh "$3" >&2\n')
    options = ["--cluster-sync", "sh submit {threads} {resources.mem_mb}", "--jobs", 1, "--cores", 8]
    snakemake(installed, tmp_path, write_rows(tmp_path / "sheet.tsv", [row]), *options)
    assert (tmp_path / "requests").read_text() == "3 700\n"
    assert (tmp_path / "results/one/EmpiReQuant.csv").read_bytes() == installed.direct_results("EmpiReQuant", tmp_path)


@pytest.mark.parametrize("change, message", [({"tools": "DEqMS"}, "'tools' is 'DEqMS'"), ({"desing": "d"}, "the columns must be among")])
@needs_program("snakemake")
def test_snakemake_explains_a_wrong_sheet(change, message, installed, tmp_path):
    sheet = write_rows(tmp_path / "sheet.tsv", [{"study": "one", "input": "x", "tools": "ProteinDEqMS", **change}])
    assert f"line 2: {message}" in snakemake(installed, tmp_path, sheet, "--cores", 1, expect=1)


def cwltool(installed, tool, folder, job):
    installed.call("cwltool", "--quiet", "--outdir", folder / "out", installed.workflows / f"cwl/{tool}.cwl", job, cwd=folder)
    return folder / "out"


def write_job(installed, tool, folder, **values):
    files = {name: {"class": "File", "location": path.as_uri()} for name, path in zip(("in", "design"), installed.example(tool))}
    (folder / "job.json").write_text(json.dumps({**files, **values}))
    return folder / "job.json"


@pytest.mark.parametrize("tool", TOOLS[2:])
@needs_openms
def test_cwl_runs_the_example_job(tool, installed, tmp_path):
    out = cwltool(installed, tool, tmp_path, installed.workflows / "cwl/example.yml")
    assert (out / "results.csv").read_bytes() == installed.direct_results(tool, tmp_path)
    assert MzTab(out / "results.mzTab").faults == set()
    assert "<html" in (out / "report.html").read_text()
    assert "tested proteins are significant" in (out / f"{tool}.log").read_text()


@needs_openms
def test_cwl_passes_choices_lists_and_flags(installed, tmp_path):
    job = write_job(installed, "ProteinDEqMS", tmp_path, out_csv="r.csv", method="limma", contrasts=["A vs B", "B vs A"], overall=False)
    expected = installed.direct_results("ProteinDEqMS", tmp_path, "-method", "limma", "-contrasts", "A vs B", "B vs A")
    assert (cwltool(installed, "ProteinDEqMS", tmp_path, job) / "r.csv").read_bytes() == expected

    values = {"out_sample_size": "n.csv", "moderated": True, "sample_size__power": 0.8, "sample_size__replicates": [4, 6]}
    out = cwltool(installed, "TMTMixedModel", tmp_path, write_job(installed, "TMTMixedModel", tmp_path, **values))
    options = ["-moderated", "-sample_size:power", 0.8, "-sample_size:replicates", 4, 6, "-out_sample_size", tmp_path / "n.csv"]
    installed.direct_results("TMTMixedModel", tmp_path, *options)
    assert (out / "n.csv").read_bytes() == (tmp_path / "n.csv").read_bytes()


@pytest.mark.parametrize("impute", [False, "false"])
@needs_openms
def test_cwl_takes_a_boolean_and_keeps_the_warnings(impute, installed, tmp_path):
    job = write_job(installed, "TMTMixedModel", tmp_path, out_csv="r.csv", impute=impute, drop_empty=True)
    out = cwltool(installed, "TMTMixedModel", tmp_path, job)
    assert (out / "r.csv").read_bytes() == installed.direct_results("TMTMixedModel", tmp_path, "-impute", "false")
    assert "Warning: " in (out / "TMTMixedModel.log").read_text()  # there is no empty channel to drop


@needs_openms
def test_cwl_tests_sets_and_writes_the_workbook(installed, tmp_path):
    sets = [{"class": "File", "path": str(installed.share / "example/label-free/sets.gmt")}]
    job = write_job(installed, "PrecisionQuant", tmp_path, in_sets=sets, set_size=[10, 100], out_sets="sets.csv", out_xlsx="r.xlsx")
    out = cwltool(installed, "PrecisionQuant", tmp_path, job)
    assert read_rows(out / "sets.csv")[0]["Set"].endswith("_PATHWAY") and (out / "r.xlsx").read_bytes().startswith(b"PK")


@needs_openms
def test_cwl_checks_a_design(installed, tmp_path):
    out = cwltool(installed, "DiffQuantDesign", tmp_path, write_job(installed, "DiffQuantDesign", tmp_path))
    assert "A (4), B (4)" in (out / "DiffQuantDesign.log").read_text()
