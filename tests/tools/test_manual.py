"""The manual's links lead somewhere, and it agrees with the programs about which options there are."""

import re

import pytest
from harness import ROOT, run
from studies import TOOLS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# OpenMS's own, which a build without it lacks.
OF_OPENMS = {"ini", "write_ini", "write_ctd", "instance", "debug", "force", "test", "reader", "num_jobs"}


def anchors(path):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", re.sub(r"```.*?```", "", path.read_text(), flags=re.DOTALL), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def named_options(path):
    """Those in code that begins with an option or a tool's name, be it inline or a line of its own."""
    text = path.read_text().replace("\\\n", " ")
    code = re.findall(r"`([^`\n]+)`", text) + [line.strip() for line in text.splitlines() if "`" not in line]
    ours = [part for part in code if re.match(rf"-[a-z]|({'|'.join(TOOLS)}|DiffQuantDesign) -", part)]
    return {name for part in ours for name in re.findall(r"(?<!\S)-([a-z][\w:]+)", re.sub(r'"[^"]*"', "", part))}


@pytest.fixture(scope="module")
def options():
    return {name for tool in TOOLS for name in re.findall(r"^  -([a-z][\w:]+)", run(tool, "--helphelp"), re.MULTILINE)}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_to_a_file_and_a_heading(path):
    broken = []
    for name, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", path.read_text()):
        target = path.parent / name if name else path
        if not target.exists() or (anchor and anchor not in anchors(target)):
            broken.append(f"{name}#{anchor}")
    assert not broken


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_named_options_exist(path, options):
    assert not named_options(path) - options - OF_OPENMS


def test_every_option_is_named(options):
    assert not options - OF_OPENMS - {name for path in PAGES for name in named_options(path)}


def test_the_citation_is_of_this_version():
    [version] = re.findall(r"^version: (.*)", (ROOT / "CITATION.cff").read_text(), re.MULTILINE)
    assert f"Version: {version}" in run("PrecisionQuant", "--help")
