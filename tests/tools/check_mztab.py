"""Checks files against the mzTab specification 1.0.0 (HUPO-PSI, 2014): check_mztab.py FILE...

Written from the specification alone. It covers the line structure, the metadata, and the protein, peptide and PSM sections;
not the small molecule section's columns, the grammar of modifications, or whether a term is in its vocabulary.
"""

import csv
import gzip
import re
import sys
from collections import Counter, defaultdict

SECTIONS = {"PRH": "PRT", "PEH": "PEP", "PSH": "PSM", "SMH": "SML"}
NAMES = {"PRT": "protein", "PEP": "peptide", "PSM": "psm", "SML": "smallmolecule"}


def matches(pattern):
    return lambda text: re.fullmatch(pattern, text) is not None


def list_of(test, separator):
    """Separators within brackets belong to a parameter."""
    return lambda text: all(test(part.strip()) for part in re.split(re.escape(separator) + r"(?![^\[]*\])", text))


def parameter_fields(text):
    return [field.strip() for field in next(csv.reader([text[1:-1]], skipinitialspace=True), [])] if matches(r"\[.*\]")(text) else []


def parameter(text):
    fields = parameter_fields(text)
    return len(fields) == 4 and fields[2] != "" and bool(fields[0]) == bool(fields[1])


def cv_parameter(text):
    return parameter(text) and parameter_fields(text)[1] != ""


string = matches(r".+")
integer = matches(r"[-+]?\d+")
double = matches(r"[-+]?((\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|INF)|NaN")
url = matches(r"null|[A-Za-z][A-Za-z0-9+.-]*:\S+")
parameters = list_of(parameter, "|")


def table(*groups):
    return {name: test for test, names in groups for name in names.split()}


# Every index is written as [n].
METADATA = table(
    (matches(r"1\.0.*"), "mzTab-version"),
    (matches("Summary|Complete"), "mzTab-mode"),
    (matches("Identification|Quantification"), "mzTab-type"),
    (
        string,
        """mzTab-ID title description software[n]-setting[n] publication[n] contact[n]-name contact[n]-affiliation contact[n]-email uri[n]
        fixed_mod[n]-site fixed_mod[n]-position variable_mod[n]-site variable_mod[n]-position ms_run[n]-hash sample[n]-description
        assay[n]-quantification_mod[n]-site assay[n]-quantification_mod[n]-position study_variable[n]-description cv[n]-label
        cv[n]-full_name cv[n]-version cv[n]-url colunit-protein colunit-peptide colunit-psm colunit-small_molecule""",
    ),
    (
        parameter,
        """instrument[n]-name instrument[n]-source instrument[n]-analyzer[n] instrument[n]-detector software[n] quantification_method
        protein-quantification_unit peptide-quantification_unit small_molecule-quantification_unit ms_run[n]-format ms_run[n]-id_format
        ms_run[n]-hash_method custom[n] sample[n]-species[n] sample[n]-tissue[n] sample[n]-cell_type[n] sample[n]-disease[n]
        sample[n]-custom[n] assay[n]-quantification_reagent assay[n]-quantification_mod[n]""",
    ),
    (cv_parameter, "fixed_mod[n] variable_mod[n] " + " ".join(f"{name}_search_engine_score[n]" for name in NAMES.values())),
    (parameters, "sample_processing[n] false_discovery_rate ms_run[n]-fragmentation_method"),
    (url, "ms_run[n]-location"),
    (matches(r"sample\[\d+\]"), "assay[n]-sample_ref"),
    (matches(r"ms_run\[\d+\]"), "assay[n]-ms_run_ref"),
    (list_of(matches(r"assay\[\d+\]"), ","), "study_variable[n]-assay_refs"),
    (list_of(matches(r"sample\[\d+\]"), ","), "study_variable[n]-sample_refs"),
)
ABUNDANCES = ["study_variable[n]", "stdev_study_variable[n]", "std_error_study_variable[n]"]
COLUMNS = table(
    (string, "accession description species database database_version ambiguity_members modifications uri go_terms sequence pre post"),
    (integer, "taxid charge PSM_ID num_psms_ms_run[n] num_peptides_distinct_ms_run[n] num_peptides_unique_ms_run[n]"),
    (list_of(integer, ","), "start end"),
    (matches("[123]"), "reliability"),
    (matches("[01]"), "unique"),
    (parameters, "search_engine"),
    (double, "best_search_engine_score[n] search_engine_score[n] search_engine_score[n]_ms_run[n]"),
    (double, "mass_to_charge exp_mass_to_charge calc_mass_to_charge"),
    (double, " ".join(f"{level}_abundance_{kind}" for level in ("protein", "peptide") for kind in [*ABUNDANCES, "assay[n]"])),
    (lambda text: double(text) and 0 <= float(text) <= 1, "protein_coverage"),
    (list_of(double, "|"), "retention_time retention_time_window"),
    (list_of(matches(r"ms_run\[\d+\]:.+"), "|"), "spectra_ref"),
)
MANDATORY = {
    "PRT": "description taxid species ambiguity_members",
    "PEP": "sequence unique retention_time retention_time_window charge mass_to_charge",
    "PSM": "sequence PSM_ID unique spectra_ref retention_time charge exp_mass_to_charge calc_mass_to_charge pre post start end",
}
optional_column = matches(r"opt_(global|(assay|study_variable|ms_run)\[\d+\])_[A-Za-z0-9_\-\[\]:]+")


def general(name):
    return re.sub(r"\[\d+\]", "[n]", name)


class MzTab:
    """`metadata` is a list of (key, value); `headers` and `rows` are by PRT, PEP, PSM or SML; `faults` is a set of sentences."""

    def __init__(self, path):
        self.metadata, self.comments, self.headers, self.rows, self.faults = [], [], {}, defaultdict(list), set()
        with (gzip.open if str(path).endswith(".gz") else open)(path, "rt", encoding="utf-8") as file:
            for line in file:
                if line.strip():
                    self.read_line(*line.rstrip("\n").split("\t"))
        self.values = dict(self.metadata)
        self.indices = defaultdict(set)
        for key in self.values:
            for index in re.finditer(r"\[(\d+)\]", key):
                self.indices[key[: index.start()]].add(int(index[1]))
        self.complete = self.values.get("mzTab-mode") == "Complete"
        self.quantification = self.values.get("mzTab-type") == "Quantification"
        self.check_metadata()
        for section in self.headers.keys() & MANDATORY.keys():
            self.check_header(section)
            self.check_rows(section)

    def expect(self, condition, fault):
        if not condition:
            self.faults.add(fault)

    def read_line(self, kind, *cells):
        current = next(reversed(self.headers), None)
        if kind == "COM":
            self.comments.append(cells)
        elif kind == "MTD":
            self.expect(current is None, "metadata stand after a table")
            self.expect(len(cells) == 2, "a metadata line has not one key and one value")
            self.metadata.append((*cells, "", "")[:2])
        elif kind in SECTIONS:
            order = list(NAMES)
            self.expect(current is None or order.index(current) < order.index(SECTIONS[kind]), f"{kind} is repeated or out of order")
            self.headers[SECTIONS[kind]] = cells
        elif kind == current:
            self.expect(len(cells) == len(self.headers[kind]), f"a {kind} row is not as long as its header")
            self.rows[kind].append(dict(zip(self.headers[kind], cells)))
        else:
            self.faults.add(f"a line starts with '{kind}' where it may not")

    def mandatory_metadata(self):
        yield from ["mzTab-version", "mzTab-mode", "mzTab-type", "description", "fixed_mod[1]", "variable_mod[1]"]
        yield from (f"ms_run[{n}]-location" for n in self.indices["ms_run"] or [1])
        yield from (f"{NAMES[section]}_search_engine_score[1]" for section in self.headers)
        yield from (f"assay[{n}]-ms_run_ref" for n in self.indices["assay"])
        if self.complete:
            yield "software[1]"
        if not self.quantification:
            return
        yield from (f"{NAMES[section]}-quantification_unit" for section in self.headers.keys() & {"PRT", "PEP"})
        yield from (f"study_variable[{n}]-description" for n in self.indices["study_variable"] or [1])
        yield from (f"study_variable[{n}]-assay_refs" for n in self.indices["study_variable"] if self.indices["assay"])
        yield from (f"assay[{n}]-quantification_reagent" for n in self.indices["assay"])
        if self.complete:
            yield from ["quantification_method", "assay[1]-ms_run_ref"]

    def check_references(self, text, place):
        for name, index in re.findall(r"(assay|study_variable|ms_run|sample)\[(\d+)\]", text):
            self.expect(int(index) in self.indices[name], f"{place} refers to {name}[{index}], which is not defined")

    def check_metadata(self):
        for key in self.mandatory_metadata():
            self.expect(key in self.values, f"the metadata lack {key}")
        for key, count in Counter(key for key, _ in self.metadata).items():
            self.expect(count == 1 or key.startswith("colunit"), f"{key} is repeated")
        for name, indices in self.indices.items():
            self.expect(indices == set(range(1, len(indices) + 1)), f"the indices of {name} do not run from 1 without a gap")
        for key, value in self.metadata:
            self.expect(general(key) in METADATA, f"{key} is no metadata field")
            self.expect(METADATA.get(general(key), string)(value), f"{key} has a value of the wrong form")
            if key.endswith(("_ref", "_refs")):
                self.check_references(value, key)

    def mandatory_columns(self, section):
        name = NAMES[section]
        scores = self.indices[f"{name}_search_engine_score"]
        yield from ["accession", "database", "database_version", "search_engine", "modifications", *MANDATORY[section].split()]
        yield from (f"{'' if section == 'PSM' else 'best_'}search_engine_score[{n}]" for n in scores)
        if section == "PSM":
            return
        if self.quantification:
            yield from (f"{name}_abundance_{kind}".replace("[n]", f"[{n}]") for n in self.indices["study_variable"] for kind in ABUNDANCES)
        if self.complete:
            yield from (f"search_engine_score[{n}]_ms_run[{run}]" for n in scores for run in self.indices["ms_run"])
            yield from (f"{name}_abundance_assay[{n}]" for n in self.indices["assay"] if self.quantification)
            yield from ["protein_coverage"] if section == "PRT" else []

    def check_header(self, section):
        header = self.headers[section]
        self.expect(len(set(header)) == len(header), f"{section} has a column twice")
        for column in self.mandatory_columns(section):
            self.expect(column in header, f"{section} lacks the column {column}")
        for column in header:
            self.expect(general(column) in COLUMNS or optional_column(column), f"{section} may not have a column '{column}'")
            self.check_references(column, f"the {section} header")
        optional = [column.startswith("opt_") for column in header]
        self.expect(optional == sorted(optional), f"the optional columns of {section} are not at the end")

    def check_rows(self, section):
        for column in self.headers[section]:
            test = COLUMNS.get(general(column), string)
            for cell in {row.get(column, "null") for row in self.rows[section]} - {"null"}:
                self.expect(test(cell), f"{section}, column {column}: '{cell}' is of the wrong form")
                if column == "spectra_ref":
                    self.check_references(cell, f"{section} spectra_ref")
        if section == "PRT":
            for accession, count in Counter(row.get("accession") for row in self.rows[section]).items():
                self.expect(count == 1, f"the protein {accession} has {count} rows")


if __name__ == "__main__":
    reports = [f"{path}: {fault}" for path in sys.argv[1:] for fault in sorted(MzTab(path).faults)]
    print("\n".join(reports) or "No fault found.")
    sys.exit(1 if reports else 0)
