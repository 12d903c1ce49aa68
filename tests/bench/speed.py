"""Speed and memory: beside R, by stage, as studies grow, and at the size of a cohort."""

import json
import os
import random
import subprocess
from dataclasses import dataclass

from common import (
    BUILD,
    DATA,
    HERE,
    SHARED,
    TOOLS,
    WORK,
    call,
    measure,
    read_rows,
    require_shared,
    run_sections,
    simulate,
    tool,
    write_table,
)
from figures import Figures, figures

PEERS = SHARED / "peers"
OCONNELL = "oconnell c2/c1"
DEQMS_STATISTICS = {"summarise", "normalise", "lmFit", "exact-contrasts", "limma", "loess"}  # stages that the R runner times


@dataclass
class Race:
    tool: str
    study: str
    arguments: list[object]
    packages: list[str]
    peer: list[object]
    baseline: list[object]


def races() -> list[Race]:
    oconnell, ups = ([DATA / name / "peptides.tsv.gz", DATA / name / "samples.tsv"] for name in ("oconnell-c1c2", "ups-r25"))
    call("Rscript", PEERS / "simulate_tmt.R", "bench", 300, 1, "tmt")
    on_oconnell: list[object] = ["-in", oconnell[0], "-design", oconnell[1]]
    deqms: list[object] = [
        "--peptides",
        oconnell[0],
        "--samples",
        oconnell[1],
        "--summary",
        "maxlfq",
        "--normalize",
        "mode",
        "--out",
        "peer",
    ]
    return [
        Race("ProteinDEqMS", OCONNELL, on_oconnell, ["DEqMS", "iq"], [PEERS / "deqms.R", *deqms], ["limma", *oconnell]),
        Race(
            "TMTMixedModel",
            "457,340 simulated rows in 15 runs",
            ["-in", "tmt/input.csv"],
            ["MSstatsTMT"],
            [PEERS / "tmt.R", "--input", "tmt/input.csv", "--out", "peer"],
            ["lmerTest", "tmt/input.csv"],
        ),
        Race("EmpiReQuant", OCONNELL, on_oconnell, ["msEmpiRe"], [PEERS / "empire.R", *oconnell, "peer.tsv", 1], ["limma", *oconnell]),
        Race(
            "PeptideSharedLRT",
            "ups-r25",
            ["-in", ups[0], "-design", ups[1], "-normalization", "median"],
            ["DAPARpepa"],
            [PEERS / "pepa.R", *ups, "peer.tsv", "normalise=median"],
            ["limma", *ups],
        ),
    ]


def installed(package: str) -> bool:
    return subprocess.run(["Rscript", "-e", f"library({package})"], capture_output=True).returncode == 0


def stage_figures(pattern: str) -> dict[str, dict[str, float]]:
    """The median of five repetitions of each benchmark of Stages.cpp; times in nanoseconds."""
    call(BUILD / "bin" / "bench_stages", f"--benchmark_filter={pattern}", "--benchmark_repetitions=5", "--benchmark_out=stages.json")
    results = json.loads((WORK / "stages.json").read_text())["benchmarks"]
    return {result["run_name"].removesuffix("/real_time"): result for result in results if result.get("aggregate_name") == "median"}


def deqms_statistics(race: Race, printed_by_r: str) -> Figures:
    call(tool(race.tool), *race.arguments, "-out", "real.mzTab")
    os.environ["DIFFQUANT_BENCH_MZTAB"] = "real.mzTab"
    ours = stage_figures("^real/")["real/ProteinDEqMS/1"]["cpu_time"] / 1e9
    stages = [line.split("\t") for line in printed_by_r.splitlines() if line.startswith("cpu\t")]
    theirs = sum(float(seconds) for _, name, seconds in stages if name in DEQMS_STATISTICS)
    yield from figures(f"{race.study}, statistics alone", race.tool, {"CPU s": ours, "CPU s in R": theirs, "times as fast": theirs / ours})


def run_race(race: Race) -> Figures:
    real = all(map(installed, race.packages))
    ours = measure(tool(race.tool), *race.arguments, "-out_csv", "out.csv", repeats=9)
    script = race.peer if real else [HERE / "baseline.R", *race.baseline]
    theirs = measure("Rscript", *script, repeats=5 if race.tool == "ProteinDEqMS" else 1)
    measures = {**ours.costs(), "CPU s in R": theirs.cpu, "peak MB in R": theirs.megabytes, "times as fast": theirs.cpu / ours.cpu}
    yield from figures(race.study if real else f"{race.study}, with {race.baseline[0]} for R", race.tool, measures)
    if real and race.tool == "ProteinDEqMS":
        yield from deqms_statistics(race, theirs.printed)


def peers() -> Figures:
    require_shared()
    all_races = races()
    for race in all_races:
        yield from run_race(race)
    precision = measure(tool("PrecisionQuant"), *all_races[0].arguments, "-out_csv", "out.csv", repeats=9)
    yield from figures(all_races[0].study, "PrecisionQuant", precision.costs())


def reading() -> Figures:
    """Through DiffQuantDesign, less its start-up, so that the cost of fresh memory counts."""
    files = {
        "peptide table, 50 runs": ["peptides.tsv", "replicates=25"],
        "MSstats CSV, 20 runs": ["msstats.csv", "replicates=10"],
        "MSstatsTMT CSV, 3 plexes": ["msstats.csv", "plexes=3"],
        "consensusXML, 20 runs": ["study.consensusXML", "replicates=10"],
    }
    start = measure(tool("DiffQuantDesign"), "-write_ini", "start.ini", repeats=9)
    yield from figures("start-up alone", "DiffQuantDesign", start.costs())
    for title, (name, option) in files.items():
        call(tool("simulate_study"), "study", "proteins=20000", f"files={name}", option)
        command = [tool("DiffQuantDesign"), "-in", f"study/{name}", "-out", "template.tsv"]
        one, two = (measure(*command, "-threads", count, repeats=5) for count in (1, 2))
        size = (WORK / "study" / name).stat().st_size / 1e6
        speeds = {"MB/s on 1 thread": size / (one.wall - start.wall), "MB/s on 2 threads": size / (two.wall - start.wall)}
        yield from figures(title, "DiffQuantDesign", {"file MB": size, "CPU s": one.cpu, "peak MB": two.megabytes, **speeds})


def parquet() -> Figures:
    """A DIA-NN report as DuckDB writes it, with 30 columns that are not needed. Through DiffQuantDesign, less its start-up."""
    precursors, runs = 100_000, 100
    unread = ", ".join(f'random()::FLOAT AS "Score.{i}"' for i in range(30))
    query = f"""SELECT 'run_' || r AS Run, 'PEPTIDE' || p || 'K' AS "Modified.Sequence", 2 AS "Precursor.Charge",
        'PEPTIDE' || p || 'K2' AS "Precursor.Id", 'P' || p // 10 AS "Protein.Group", 'P' || p // 10 AS "Protein.Ids",
        'G' || p // 10 AS Genes, 0 AS Decoy, (1e6 * exp(random()))::FLOAT AS "Precursor.Normalised",
        (random() / 100)::FLOAT AS "Q.Value", (random() / 100)::FLOAT AS "Global.Q.Value", (random() / 100)::FLOAT AS "Lib.Q.Value",
        (random() / 100)::FLOAT AS "Global.PG.Q.Value", (random() / 100)::FLOAT AS "Lib.PG.Q.Value", {unread}
        FROM (SELECT i // {precursors} AS r, i % {precursors} AS p FROM range({precursors * runs}) AS t(i))"""
    start = measure(tool("DiffQuantDesign"), "-write_ini", "start.ini", repeats=9)
    for codec in ("snappy", "zstd"):
        options = f"FORMAT parquet, COMPRESSION {codec}, ROW_GROUP_SIZE 1048576"  # Arrow's default size
        call("node", HERE.parent / "parquet" / "write.js", "sql", f"COPY ({query}) TO 'report.parquet' ({options})")
        run = measure(tool("DiffQuantDesign"), "-in", "report.parquet", "-out", "template.tsv", repeats=3)
        measures = {
            "file MB": (WORK / "report.parquet").stat().st_size / 1e6,
            "million rows/s": precursors * runs / 1e6 / (run.cpu - start.cpu),
            "times its values": run.megabytes / (8e-6 * precursors * runs),
        }
        yield from figures(f"10 million rows, {codec}", "DiffQuantDesign", {**run.costs(), **measures})


def stages() -> Figures:
    for name, each in stage_figures("^(read|write|kernel)/").items():
        yield from figures(name, "library", {"CPU ms": each["cpu_time"] / 1e6})


def threads() -> Figures:
    timed = stage_figures("^test/")
    for name in TOOLS:
        one, two = (timed[f"test/{name}/{count}"]["real_time"] / 1e6 for count in (1, 2))
        yield from figures("statistics alone", name, {"ms on 1 thread": one, "ms on 2 threads": two, "times as fast": one / two})


def growth() -> Figures:
    """From 100 or more samples to ten times the proteins, and to ten times the samples."""
    for name in TOOLS:
        # A table with a column per channel itself grows with the square of the plexes.
        many, file = ("plexes", "msstats.csv") if name == "TMTMixedModel" else ("replicates", "peptides.tsv")
        base: dict[str, float] = {"plexes": 10, "references": 2} if name == "TMTMixedModel" else {"replicates": 51, "shared": 0.1}
        base["proteins"] = 1000
        sizes: dict[str, dict[str, float]] = {
            "1,000 proteins, about 100 samples": base,
            "10 times the proteins": {**base, "proteins": 10000},
            "10 times the samples": {**base, many: 10 * base[many]},
        }
        for title, size in sizes.items():
            run = measure(tool(name), *simulate(file, **size), "-out_csv", "out.csv", repeats=3 if size is base else 1)
            yield from figures(title, name, run.costs())


def many_sites() -> Figures:
    """An mzTab numbers the rows that share an accession, so a few proteins with very many sites are its hardest case."""
    generator = random.Random(1)
    samples = [{"sample": f"{name}{i}", "condition": name} for name in "AB" for i in range(3)]
    design = write_table("design.tsv", samples)
    for count in 4000, 8000, 16000, 32000:
        names = [{"protein": f"P{protein}", "site": f"S{site + 1}"} for protein in range(5) for site in range(count)]
        sites = [name | {row["sample"]: f"{2 ** generator.gauss(20, 0.3):.0f}" for row in samples} for name in names]
        run = measure(tool("ProteinDEqMS"), "-in", write_table("sites.tsv", sites), "-design", design, "-out", "out.mzTab", repeats=3)
        yield from figures(f"5 proteins of {count:,} sites", "ProteinDEqMS", run.costs())


def many_slopes() -> Figures:
    generator = random.Random(1)
    study = simulate(proteins=1000, replicates=30, shared=0.1)[:2]
    columns = [f"x{k}" for k in range(16)]
    rows = [row | {name: f"{generator.gauss(0, 1):.3f}" for name in columns} for row in read_rows(WORK / "study" / "design.tsv")]
    study += ["-design", write_table("design.tsv", rows)]
    for count in 1, 2, 4, 8, 16:
        run = measure(tool("PeptideSharedLRT"), *study, "-slopes", *columns[:count], "-out_csv", "out.csv", repeats=3)
        yield from figures(f"1,000 proteins, 60 samples, slopes: {count}", "PeptideSharedLRT", run.costs())


def real_costs() -> Figures:
    """A simulated cohort has few gaps and no blocks, and so hides what these cost."""
    require_shared()
    cohort, pairs = DATA / "covid-plasma", SHARED / "cases" / "many-pairs"
    patients: list[object] = ["-in", cohort / "peptides.tsv.gz", "-design", cohort / "samples.tsv"]
    studies: dict[str, list[object]] = {
        "129 patients": patients,
        "300 pairs": ["-in", pairs / "peptides.tsv.gz", "-design", pairs / "design.tsv", "-blocks", "subject"],
        "129 patients, 100 null splits": [*patients, "-null_splits", 100],
    }
    for title, inputs in studies.items():
        for name in "ProteinDEqMS", "PrecisionQuant":
            run = measure(tool(name), *inputs, "-out_csv", "out.csv", repeats=1 if "-null_splits" in inputs else 9)
            yield from figures(title, name, run.costs())


def bulk() -> Figures:
    """The time of -normalization bulk alone, as the samples and the conditions grow."""
    for name, each in stage_figures("^bulk/").items():
        conditions, replicates = map(int, name.split("/")[1:])
        yield from figures(f"{conditions} conditions of {replicates} samples", "library", {"CPU ms": each["cpu_time"] / 1e6})


def cohorts() -> Figures:
    label_free: dict[str, float] = {"proteins": 10000, "peptides": 10, "replicates": 500, "shared": 0.1}
    isobaric: dict[str, float] = {"proteins": 6250, "peptides": 10, "conditions": 3, "replicates": 5, "plexes": 50}
    for title, options, cells, unfit in (
        ("1,000 runs", label_free, 1000 * 100_000, "TMTMixedModel"),
        ("50 16-plexes", isobaric, 50 * 16 * 50_000, "EmpiReQuant"),
    ):
        inputs = simulate(**options)
        for name in (name for name in TOOLS if name != unfit):
            run = measure(tool(name), *inputs, "-threads", 2, "-out_csv", "out.csv")
            yield from figures(title, name, {**run.costs(), "times its values": run.megabytes / (8e-6 * cells)})


if __name__ == "__main__":
    run_sections([peers, reading, parquet, stages, threads, growth, many_sites, many_slopes, real_costs, bulk, cohorts])
