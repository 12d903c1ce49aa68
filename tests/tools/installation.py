"""An installed DiffQuant, used as from a fresh shell."""

import os
import subprocess

from harness import BUILD, calls, read_rows
from studies import TOOLS

ALL_TOOLS = [*TOOLS, "DiffQuantDesign"]


def call(*command, expect=0, **options):
    """Run any program; check its exit code (None: any failure), and return all that it printed."""
    words = [str(word) for word in command]
    done = subprocess.run(words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace", timeout=900, **options)
    assert done.returncode != 0 if expect is None else done.returncode == expect, f"{' '.join(words)}\n{done.stdout}"
    return done.stdout


class Installation:
    def __init__(self, prefix, home):
        self.prefix, self.share = prefix, prefix / "share/diffquant"
        self.workflows = self.share / "workflows"
        self.environment = {"PATH": f"{prefix}/bin:/usr/bin:/bin:{os.environ['PATH']}", "HOME": str(home), "TMPDIR": str(home)}

    @classmethod
    def from_build(cls, folder):
        """Installed in one place and then moved to another, with a blank in its name."""
        call("cmake", "--install", BUILD, "--prefix", folder / "first")
        return cls((folder / "first").rename(folder / "moved prefix"), folder)

    def call(self, *command, **options):
        return call(*command, env=self.environment, **options)

    def example(self, tool):
        folder = self.share / "example" / ("isobaric" if tool == "TMTMixedModel" else "label-free")
        return folder / "study.consensusXML", folder / "design.tsv"

    def direct_results(self, tool, folder, *options):
        """The CSV of a tool that is run by hand on its example."""
        study, design = self.example(tool)
        self.call(tool, "-in", study, "-design", design, "-out_csv", folder / "direct.csv", *options)
        return (folder / "direct.csv").read_bytes()


def assert_finds_the_changes(results, truth):
    changed = {row["protein"] for row in read_rows(truth) if row["changed"] == "1"}
    found = {row["Protein"] for row in calls(read_rows(results))}
    assert len(found & changed) >= 0.6 * len(changed) > 0
    assert len(found - changed) <= 0.25 * len(found)
