"""The tool descriptors, and the KNIME plug-in's payload as a node calls it."""

import re
import xml.etree.ElementTree as ElementTree

import pytest

from harness import BUILD, analyse, needs_openms, read_rows, run, simulate
from installation import ALL_TOOLS, call
from studies import TOOLS

pytestmark = needs_openms
PLUGIN = BUILD / "knime"


@pytest.fixture(scope="module")
def payload(tmp_path_factory):
    call("cmake", "--build", BUILD, "--target", "knime_plugin")
    root = tmp_path_factory.mktemp("payload")
    call("cmake", "-E", "tar", "xf", PLUGIN / "payload/binaries_lnx_64.zip", cwd=root)
    return root


def environment_of(payload):
    return dict(line.replace("$ROOT", str(payload)).split("=", 1) for line in (payload / "binaries.ini").read_text().splitlines())


@pytest.mark.parametrize("tool", ALL_TOOLS)
def test_descriptors_are_valid_and_complete(tool, payload, tmp_path):
    run(tool, "-write_ctd", tmp_path, env={})
    path = tmp_path / f"{tool}.ctd"
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == (PLUGIN / "descriptors" / path.name).read_text()
    call("xmllint", "--noout", "--nonet", "--schema", payload / "share/OpenMS/SCHEMAS/CTD_0_3.xsd", path)
    root = ElementTree.parse(path).getroot()
    assert root.get("category") == "Quantitation" and root.findtext("description")
    assert len({citation.get("doi") for citation in root.iter("citation")}) >= (2 if tool in TOOLS else 1)
    options = {item.get("name"): item for item in [*root.iter("ITEM"), *root.iter("ITEMLIST")]}
    assert all(item.get("description") for item in options.values())
    assert (options["in"].get("type"), options["out"].get("type")) == ("input-file", "output-file")
    assert (options["subjects"].get("restrictions"), options["max_qvalue"].get("restrictions")) == ("auto,independent,random", "0.0:1.0")
    known = {"*." + line.split()[1] for line in (PLUGIN / "descriptors/mime.types").read_text().splitlines()}
    for item in options.values():
        if item.get("type").endswith("-file"):
            assert set(item.get("supported_formats").split(",")) <= known


def test_write_ctd_refuses_a_missing_folder(tmp_path):
    assert "folder that exists" in run("ProteinDEqMS", "-write_ctd", tmp_path / "absent", expect=5)


def test_the_plugin_folder_has_what_the_generator_needs(payload):
    assert {"DESCRIPTION", "COPYRIGHT", "LICENSE", "contributing-plugins"} <= {path.name for path in PLUGIN.iterdir()}
    assert "PNG image data, 16 x 16" in call("file", PLUGIN / "icons/category.png")
    properties = dict(line.split("=") for line in (PLUGIN / "plugin.properties").read_text().splitlines())
    assert f"Version: {properties['pluginVersion']} " in run("ProteinDEqMS", "--help")
    assert properties["commandGenerator"].endswith(".OpenMSCommandGenerator")


def test_the_payload_needs_only_the_c_library(payload):
    for tool in ALL_TOOLS:
        listing = call("/usr/bin/ldd", payload / "bin" / tool, env=environment_of(payload))
        outside = {name for name, path in re.findall(r"(\S+)\.so\S* => (\S+)", listing) if not path.startswith(str(payload))}
        assert "libOpenMS" in listing and outside <= {"libc", "libm", "libresolv", "libdl", "libpthread", "librt"}


def run_node(payload, tool, folder, **values):
    """A node fills in the descriptor's parameters and passes nothing but -ini."""
    parameters = ElementTree.parse(PLUGIN / f"descriptors/{tool}.ctd").find("PARAMETERS")
    for name, value in values.items():
        item = parameters.find(f"NODE/NODE/*[@name='{name}']")
        if isinstance(value, list):
            item[:] = [ElementTree.Element("LISTITEM", value=each) for each in value]
        else:
            item.set("value", str(value))
    ElementTree.ElementTree(parameters).write(folder / "params.ini", xml_declaration=True, encoding="UTF-8")
    return call(payload / "bin" / tool, "-ini", "params.ini", cwd=folder, env=environment_of(payload))


@pytest.mark.parametrize("tool", TOOLS)
def test_a_node_gives_the_results_of_the_command_line(tool, payload, tmp_path):
    simulate(tmp_path, proteins=100, conditions=3, **({"plexes": 2} if tool == "TMTMixedModel" else {}))
    inputs = {"in": tmp_path / "study.consensusXML", "design": tmp_path / "design.tsv"}
    run_node(payload, tool, tmp_path, **inputs, contrasts=["C vs A", "B - C"], min_features=2, reader="openms", out_csv="node.csv")
    options = ["-contrasts", "C vs A", "B - C", "-min_features", 2, "-reader", "openms"]
    assert read_rows(tmp_path / "node.csv") == analyse(tool, tmp_path, "-in", inputs["in"], "-design", inputs["design"], *options)[0]


def test_the_design_node(payload, tmp_path):
    simulate(tmp_path, proteins=20)
    run_node(payload, "DiffQuantDesign", tmp_path, **{"in": "study.consensusXML"}, out="template.tsv")
    assert len(read_rows(tmp_path / "template.tsv")) == len(read_rows(tmp_path / "design.tsv"))
