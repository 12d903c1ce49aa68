"""Small simulated studies that every tool can take, and ways to alter them."""

from harness import ROOT, analyse, read_rows, simulate, write_rows

TOOLS = ["ProteinDEqMS", "TMTMixedModel", "EmpiReQuant", "PeptideSharedLRT", "PrecisionQuant"]


def read_abilities():
    """The table of docs/choosing.md, which a unit test holds to the tools' own: for each row, the tools that can."""
    section = (ROOT / "docs/choosing.md").read_text().split("## What each can do")[1].split("\n## ")[0]
    header, _, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in section.splitlines() if line.startswith("|"))
    return {row[0]: [tool for tool in TOOLS if row[header.index(tool)].startswith("yes")] for row in rows}


def tools_with(*abilities):
    return [tool for tool in TOOLS if all(tool in ABILITIES[ability] for ability in abilities)]


ABILITIES = read_abilities()
WITHOUT_ABSENCES = [tool for tool in TOOLS if tool not in tools_with("Proteins absent from a condition")]
LABEL_FREE_TOOLS = tools_with("Label-free")
PLEX_TOOLS = tools_with("Several plexes")
SITE_TOOLS = tools_with("Peptides, sites and `-in_proteome`")


class Study:
    """A peptide table and a design, as lists of rows: one plex for TMTMixedModel, label-free for the others."""

    def __init__(self, tool, folder, **options):
        self.tool, self.folder = tool, folder
        kind = {"plexes": 1, "references": 0} if tool == "TMTMixedModel" else {}
        simulate(folder, **{"files": "peptides.tsv", "proteins": 150, **kind, **options})
        self.peptides = read_rows(folder / "peptides.tsv")
        self.design = read_rows(folder / "design.tsv")

    def inputs(self):
        return [
            "-in",
            write_rows(self.folder / "peptides.tsv", self.peptides),
            "-design",
            write_rows(self.folder / "design.tsv", self.design),
        ]

    def analyse(self, *arguments):
        return analyse(self.tool, self.folder, *self.inputs(), *arguments)

    def samples(self, condition):
        return [row["sample"] for row in self.design if row["condition"] == condition]

    def richest_proteins(self, count):
        names = [row["proteins"] for row in self.peptides]
        return sorted(sorted(set(names)), key=names.count, reverse=True)[:count]

    def blank(self, protein, conditions):
        for row in self.peptides:
            if row["proteins"] == protein:
                row.update({sample: "0" for condition in conditions for sample in self.samples(condition)})

    def change(self, samples, alter, proteins=None):
        """Replace each value of these samples by alter(value), in these proteins or in all. Gaps stay."""
        for row in self.peptides:
            if proteins is None or row["proteins"] in proteins:
                row.update({sample: repr(alter(float(row[sample]))) for sample in samples if row[sample]})

    def all_samples(self):
        return [row["sample"] for row in self.design]

    def without(self, *samples):
        """The rows of the analysis whose design lacks these samples."""
        whole, self.design = self.design, [row for row in self.design if row["sample"] not in samples]
        rows, _ = self.analyse()
        self.design = whole
        return rows
