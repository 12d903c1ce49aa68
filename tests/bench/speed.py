"""Speed and memory: beside R, by stage, as studies grow, and at the size of a cohort."""

import json
import os
import subprocess
from dataclasses import dataclass

from common import BUILD, DATA, HERE, SHARED, TOOLS, WORK, call, measure, run_sections, simulate, table, tool, without_shared
from plots import dot_plot

PEERS = SHARED / "peers"
DEQMS_STATISTICS = {"summarise", "normalise", "lmFit", "exact-contrasts", "limma", "loess"}  # stages that the R runner times


@dataclass
class Race:
    tool: str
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
        Race("ProteinDEqMS", on_oconnell, ["DEqMS", "iq"], [PEERS / "deqms.R", *deqms], ["limma", *oconnell]),
        Race(
            "TMTMixedModel",
            ["-in", "tmt/input.csv"],
            ["MSstatsTMT"],
            [PEERS / "tmt.R", "--input", "tmt/input.csv", "--out", "peer"],
            ["lmerTest", "tmt/input.csv"],
        ),
        Race("EmpiReQuant", on_oconnell, ["msEmpiRe"], [PEERS / "empire.R", *oconnell, "peer.tsv", 1], ["limma", *oconnell]),
        Race(
            "PeptideSharedLRT",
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


def deqms_statistics(race: Race, printed_by_r: str) -> list[object]:
    call(tool(race.tool), *race.arguments, "-out", "real.mzTab")
    os.environ["DIFFQUANT_BENCH_MZTAB"] = "real.mzTab"
    ours = stage_figures("^real/")["real/ProteinDEqMS/1"]["cpu_time"] / 1e9
    stages = [line.split("\t") for line in printed_by_r.splitlines() if line.startswith("cpu\t")]
    theirs = sum(float(seconds) for _, name, seconds in stages if name in DEQMS_STATISTICS)
    return ["its statistics alone", f"{ours:.3f}", "", "the same stages", f"{theirs:.2f}", "", f"{theirs / ours:.0f}"]


def peers() -> str:
    if reason := without_shared():
        return reason
    rows: list[list[object]] = []
    seconds: dict[str, dict[str, float]] = {"DiffQuant": {}, "R": {}}
    for race in races():
        real = all(map(installed, race.packages))
        ours = measure(tool(race.tool), *race.arguments, "-out_csv", "out.csv", repeats=9)
        theirs = measure(
            "Rscript", *(race.peer if real else [HERE / "baseline.R", *race.baseline]), repeats=5 if race.tool == "ProteinDEqMS" else 1
        )
        name = " + ".join(race.packages) if real else f"baseline: {race.baseline[0]}"
        rows.append(
            [
                race.tool,
                f"{ours.cpu:.2f}",
                f"{ours.megabytes:.0f}",
                name,
                f"{theirs.cpu:.1f}",
                f"{theirs.megabytes:.0f}",
                f"{theirs.cpu / ours.cpu:.0f}",
            ]
        )
        if real and race.tool == "ProteinDEqMS":
            rows.append(deqms_statistics(race, theirs.printed))
        seconds["DiffQuant"][race.tool], seconds["R"][race.tool] = ours.cpu, theirs.cpu
    dot_plot("speed", seconds, "CPU seconds, whole process")
    return table(["Tool", "CPU s", "MB", "R", "CPU s", "MB", "Times as fast"], rows)


def reading() -> str:
    """Through DiffQuantDesign, less its start-up, so that the cost of fresh memory counts."""
    files = {
        "peptide table, 50 runs": ["peptides.tsv", "replicates=25"],
        "MSstats CSV, 20 runs": ["msstats.csv", "replicates=10"],
        "MSstatsTMT CSV, 3 plexes": ["msstats.csv", "plexes=3"],
        "consensusXML, 20 runs": ["study.consensusXML", "replicates=10"],
    }
    start = measure(tool("DiffQuantDesign"), "-write_ini", "start.ini", repeats=9)
    rows = [["start-up alone", "", f"{start.cpu:.2f}", "", "", f"{start.megabytes:.0f}"]]
    for title, (name, option) in files.items():
        call(tool("simulate_study"), "study", "proteins=20000", f"files={name}", option)
        command = [tool("DiffQuantDesign"), "-in", f"study/{name}", "-out", "template.tsv"]
        one, two = (measure(*command, "-threads", count, repeats=5) for count in (1, 2))
        size = (WORK / "study" / name).stat().st_size / 1e6
        speeds = (f"{size / (run.wall - start.wall):.0f}" for run in (one, two))
        rows.append([title, f"{size:.0f}", f"{one.cpu:.2f}", *speeds, f"{two.megabytes:.0f}"])
    return table(["100,000 peptides as", "File, MB", "CPU s", "MB/s, 1 thread", "MB/s, 2 threads", "Peak MB"], rows)


def parquet() -> str:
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
    rows = []
    for codec in ("snappy", "zstd"):
        options = f"FORMAT parquet, COMPRESSION {codec}, ROW_GROUP_SIZE 1048576"  # Arrow's default size
        call("node", HERE.parent / "parquet" / "write.js", "sql", f"COPY ({query}) TO 'report.parquet' ({options})")
        run = measure(tool("DiffQuantDesign"), "-in", "report.parquet", "-out", "template.tsv", repeats=3)
        size = (WORK / "report.parquet").stat().st_size / 1e6
        speed = precursors * runs / 1e6 / (run.cpu - start.cpu)
        rows.append(
            [
                codec,
                f"{size:.0f}",
                f"{run.cpu:.1f}",
                f"{speed:.1f}",
                f"{run.megabytes:.0f}",
                f"{run.megabytes / (8e-6 * precursors * runs):.1f}",
            ]
        )
    (WORK / "report.parquet").unlink()
    return table(["Compression", "File, MB", "CPU s", "Million rows/s", "Peak MB", "Times its values"], rows)


def stages() -> str:
    return table(
        ["Stage", "CPU ms"], [[name, f"{each['cpu_time'] / 1e6:.4g}"] for name, each in stage_figures("^(read|write|kernel)/").items()]
    )


def threads() -> str:
    figures = stage_figures("^test/")
    times = {name: [figures[f"test/{name}/{count}"]["real_time"] / 1e6 for count in (1, 2)] for name in TOOLS}
    return table(
        ["Statistics of", "1 thread, ms", "2 threads, ms", "Times as fast"],
        [[name, f"{one:.0f}", f"{two:.0f}", f"{one / two:.2f}"] for name, (one, two) in times.items()],
    )


def growth() -> str:
    """From 100 or more samples to ten times the proteins, and to ten times the samples."""
    rows = []
    for name in TOOLS:
        # A table with a column per channel itself grows with the square of the plexes.
        many, file = ("plexes", "msstats.csv") if name == "TMTMixedModel" else ("replicates", "peptides.tsv")
        base: dict[str, float] = {"plexes": 10, "references": 2} if name == "TMTMixedModel" else {"replicates": 51, "shared": 0.1}
        base["proteins"] = 1000
        sizes: list[dict[str, float]] = [base, {**base, "proteins": 10000}, {**base, many: 10 * base[many]}]
        small, *large = (
            measure(tool(name), *simulate(file, **size), "-out_csv", "out.csv", repeats=3 if size is base else 1) for size in sizes
        )
        rows.append(
            [
                name,
                f"{small.cpu:.2f} s, {small.megabytes:.0f} MB",
                *(f"{run.cpu / small.cpu:.1f}, {run.megabytes / small.megabytes:.1f}" for run in large),
            ]
        )
    return table(["Tool", "1,000 proteins, about 100 samples", "10 × proteins: time, memory", "10 × samples: time, memory"], rows)


def bulk() -> str:
    """The time of -normalization bulk alone, as the samples and the conditions grow."""
    figures = stage_figures("^bulk/")
    rows = []
    for name, each in figures.items():
        conditions, replicates = map(int, name.split("/")[1:])
        milliseconds = each["cpu_time"] / 1e6
        rows.append([conditions, conditions * replicates, f"{milliseconds:.0f}", f"{milliseconds / (conditions * replicates):.2f}"])
    return table(["Conditions", "Samples", "CPU ms", "ms per sample"], rows)


def cohorts() -> str:
    label_free: dict[str, float] = {"proteins": 10000, "peptides": 10, "replicates": 500, "shared": 0.1}
    isobaric: dict[str, float] = {"proteins": 6250, "peptides": 10, "conditions": 3, "replicates": 5, "plexes": 50}
    rows = []
    for title, options, cells, unfit in (
        ("1,000 runs", label_free, 1000 * 100_000, "TMTMixedModel"),
        ("50 16-plexes", isobaric, 50 * 16 * 50_000, "EmpiReQuant"),
    ):
        inputs = simulate(**options)
        for name in (name for name in TOOLS if name != unfit):
            run = measure(tool(name), *inputs, "-threads", 2, "-out_csv", "out.csv")
            progress = "yes" if " %\n" in run.printed else "no"
            rows.append(
                [
                    title,
                    name,
                    f"{run.wall:.1f}",
                    f"{run.cpu:.0f}",
                    f"{run.megabytes:.0f}",
                    f"{run.megabytes / (8e-6 * cells):.1f}",
                    progress,
                ]
            )
    (WORK / "study" / "peptides.tsv").unlink()  # gigabytes
    return table(["Cohort", "Tool", "Seconds on 2 threads", "CPU s", "MB", "Times its values", "Shows progress"], rows)


if __name__ == "__main__":
    run_sections([peers, reading, parquet, stages, threads, growth, bulk, cohorts])
