"""The installed launcher and pipelines, with OpenMS's own ExecutePipeline and tools."""

import copy
import xml.etree.ElementTree as ElementTree

from check_mztab import MzTab
from harness import ROOT, analyse, assert_same_results, needs_openms, read_rows
from installation import ALL_TOOLS, assert_finds_the_changes, call
from upstream import bsa_study, isobaric_study, label_free_study, needs_examples

pytestmark = needs_openms
OUTPUTS = {"results": ".csv", "abundances": ".csv", "mzTab": ".mzTab", "report": ".html"}
LITTERING_READLINK = """
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

ssize_t readlink(const char* link, char* target, size_t room)
{
  const ssize_t size = readlinkat(AT_FDCWD, link, target, room);
  if (size > 0 && size + 4 <= room) strcpy(target + size, "x/x");
  return size;
}
"""


def run_pipeline(installed, pipeline, folder, *nodes):
    """Returns the one file of each output folder."""
    arguments = [word for number, files in enumerate(nodes, 1) for word in ("--node", number, *files)]
    installed.call("diffquant-toppas", "run", pipeline, folder / "out", *arguments)
    files = list((folder / "out/TOPPAS_out").glob("*/*"))
    assert len(files) == len({path.parent for path in files})
    return {path.parent.name: path for path in files}


def check_against_the_table(tool, folder, outputs):
    """OpenMS rounds intensities to 32 bits on the way."""
    assert {name: path.suffix for name, path in outputs.items()} == OUTPUTS
    assert MzTab(outputs["mzTab"]).faults == set()
    expected, _ = analyse(tool, folder, "-in", folder / "peptides.tsv", "-design", folder / "design.tsv")
    assert_same_results(read_rows(outputs["results"]), expected, tolerance=1e-3)
    assert_finds_the_changes(outputs["results"], folder / "truth.tsv")


def test_label_free_from_feature_linking(installed, tmp_path):
    folder = tmp_path / "R&D 5% µ"
    files = label_free_study(folder)
    check_against_the_table("ProteinDEqMS", folder, run_pipeline(installed, "label_free", tmp_path, files, [folder / "design.tsv"]))


@needs_examples
def test_label_free_on_the_example_of_openms(installed, tmp_path):
    files, design = bsa_study(tmp_path)
    outputs = run_pipeline(installed, "label_free", tmp_path, files, [design])
    assert any("ALBU_BOVIN" in row["Protein"] and row["pvalue"] for row in read_rows(outputs["results"]))


def test_isobaric_from_spectra(installed, tmp_path):
    spectra, identifications = isobaric_study(tmp_path)
    outputs = run_pipeline(installed, "isobaric", tmp_path, spectra, identifications, [tmp_path / "design.tsv"])
    check_against_the_table("TMTMixedModel", tmp_path, outputs)


def test_the_tools_of_openms_are_found_whatever_follows_the_path_in_memory(installed, tmp_path, monkeypatch):
    """OpenMS 2.6 reads on beyond what readlink wrote. By chance that is now and then a slash; here it always is."""
    (tmp_path / "litter.c").write_text(LITTERING_READLINK)
    call("cc", "-shared", "-fPIC", "-o", tmp_path / "litter.so", tmp_path / "litter.c")
    monkeypatch.setitem(installed.environment, "LD_PRELOAD", str(tmp_path / "litter.so"))
    files = label_free_study(tmp_path)
    assert "results" in run_pipeline(installed, "label_free", tmp_path, files, [tmp_path / "design.tsv"])


def test_precision_on_the_installed_example(installed, tmp_path):
    outputs = run_pipeline(installed, "precision", tmp_path)
    assert {name: path.suffix for name, path in outputs.items()} == {
        "results": ".csv",
        "mzTab": ".mzTab",
        "report": ".html",
        "workbook": ".xlsx",
    }
    assert outputs["results"].read_bytes() == installed.direct_results("PrecisionQuant", tmp_path)


def test_sets_can_be_connected(installed, tmp_path):
    pipeline = ElementTree.parse(installed.workflows / "toppas/precision.toppas")
    vertices, edges = (pipeline.find(f"NODE[@name='{name}']") for name in ("vertices", "edges"))
    for parent, count, model in (vertices, "num_vertices", vertices[1]), (edges, "num_edges", edges[1]):
        parent.append(copy.deepcopy(model))
        parent[-1].set("name", str(len(parent) - 1))
        pipeline.find(f".//ITEM[@name='{count}']").set("value", str(len(parent)))
    edges[-1][0][0].set("value", f"{len(vertices) - 1}/2")
    edges[-1][2][0].set("value", "in_sets")
    study, design = installed.example("PrecisionQuant")
    for vertex, path in zip([*vertices[:2], vertices[-1]], [study, design, design.with_name("sets.gmt")]):
        vertex.find(".//LISTITEM").set("value", str(path))
    pipeline.write(tmp_path / "sets.toppas")
    assert "RISING_PATHWAY" in run_pipeline(installed, tmp_path / "sets.toppas", tmp_path)["report"].read_text()


def test_three_tools_on_the_installed_example(installed, tmp_path):
    outputs = run_pipeline(installed, "three_tools", tmp_path)
    assert {path.suffix for path in outputs.values()} == set(OUTPUTS.values())
    for tool in "ProteinDEqMS", "EmpiReQuant", "PeptideSharedLRT":
        assert outputs[tool].read_bytes() == installed.direct_results(tool, tmp_path)
    assert sum(column.endswith("_adj_pvalue") for column in MzTab(outputs["mzTab"]).headers["PRT"]) == 3


def test_a_pipeline_runs_as_it_is_in_the_source_and_fails_with_its_tool(installed, tmp_path):
    study, design = installed.example("ProteinDEqMS")
    pipeline = ROOT / "workflows/toppas/three_tools.toppas"
    assert "mzTab" in run_pipeline(installed, pipeline, tmp_path, [study], [design])
    (tmp_path / "wrong.tsv").write_text("sample\tcondition\nelsewhere\tA\n")
    log = installed.call(
        "diffquant-toppas", "run", pipeline, tmp_path, "--node", 1, study, "--node", 2, tmp_path / "wrong.tsv", expect=None
    )
    assert "elsewhere" in log


def test_installed_pipelines_offer_every_option(installed):
    pipeline = ElementTree.parse(installed.workflows / "toppas/isobaric.toppas")
    assert pipeline.find(".//ITEMLIST[@name='contrasts']").get("description")
    assert pipeline.find(".//NODE[@name='sample_size']") is not None


def test_openms_lists_the_tools_under_the_launcher(installed, tmp_path):
    """A tool calls the shared options "TOPP options" only if it is on the list from which TOPPAS fills its own."""
    stand_in = tmp_path / "TOPPAS"
    stand_in.write_text("#!/bin/sh\n" + "".join(f"{tool} --help\n" for tool in ALL_TOOLS))
    stand_in.chmod(0o755)
    assert "Common TOPP options" not in installed.call(stand_in)
    log = installed.call("env", f"PATH={tmp_path}:{installed.environment['PATH']}", "diffquant-toppas")
    assert log.count("Common TOPP options") == len(ALL_TOOLS)


def test_the_launcher_refuses_another_version_of_openms(installed, tmp_path):
    for name, words in (("TOPPAS", []), ("ExecutePipeline", ["run", "three_tools", tmp_path])):
        (tmp_path / name).write_text(f'#!/bin/sh\necho "Version: 3.6.0 Sep 1 2026"\n[ "$1" = --help ] || touch {tmp_path}/started\n')
        (tmp_path / name).chmod(0o755)
        log = installed.call("env", f"PATH={tmp_path}:{installed.environment['PATH']}", "diffquant-toppas", *words, expect=11)
        assert "OpenMS 3.6.0" in log and not (tmp_path / "started").exists()


def test_the_registry_of_openms_3_6_lists_each_tool_once(installed):
    lines = (installed.share / "ttd/DiffQuant.tsv").read_text().splitlines()
    assert sorted(lines) == sorted(f"{tool}\tQuantitation" for tool in ALL_TOOLS)


def test_the_launcher_explains_mistakes(installed, tmp_path):
    assert "isobaric label_free precision three_tools" in installed.call("diffquant-toppas", "--help")
    assert "no pipeline 'other'" in installed.call("diffquant-toppas", "run", "other", tmp_path, expect=1)
    assert "no pipeline 'other'" in installed.call("diffquant-toppas", "other", expect=1)
    assert "absent.tsv does not" in installed.call("diffquant-toppas", "run", "three_tools", tmp_path, "--node", 1, "absent.tsv", expect=1)
    assert "--node needs" in installed.call("diffquant-toppas", "run", "three_tools", tmp_path, "--node", 1, expect=6)
