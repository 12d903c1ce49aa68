"""The installed man pages and completions."""

import re

import pytest
from harness import needs_openms
from installation import ALL_TOOLS

pytestmark = needs_openms
# TOPP's own, of no use by hand.
LEFT_OUT = {"-instance", "-write_ctd"}


def options_of(installed, tool):
    return set(re.findall(r"^  (-\w[\w:]*)", installed.call(tool, "--helphelp"), re.MULTILINE)) - LEFT_OUT


def complete(installed, line):
    tool = line.split()[0]
    script = f'source "$1"; COMP_WORDBREAKS=" :"; COMP_LINE=$2; COMP_POINT=${{#2}}; _{tool}; echo "${{COMPREPLY[@]}}"'
    return set(installed.call("bash", "-c", script, "bash", installed.prefix / "share/bash-completion/completions" / tool, line).split())


@pytest.mark.parametrize("tool", ALL_TOOLS)
def test_every_option_is_in_the_man_page_and_completes(installed, tool):
    page = installed.call("groff", "-man", "-ww", "-Tascii", "-P-cbou", installed.prefix / f"share/man/man1/{tool}.1")
    assert "warning" not in page.partition("NAME")[0] and "'B vs A'" in " ".join(page.split())
    assert set(re.findall(r"^ {5,7}(-\w[\w:]*)", page, re.MULTILINE)) == options_of(installed, tool)
    assert complete(installed, f"{tool} -in a.tsv -") == options_of(installed, tool) | {"--help", "--helphelp"}


def test_choices_and_sections_complete_and_files_are_left_to_the_shell(installed):
    assert complete(installed, "ProteinDEqMS -method  limma_") == {"limma_trend", "limma_robust"}
    assert complete(installed, "TMTMixedModel -sample_size:p") == {"power"}
    assert complete(installed, "ProteinDEqMS -in ") == set()
