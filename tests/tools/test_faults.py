"""Bad input, limits and failing disks end with a clear message, and leave earlier results whole."""

import gzip
import resource
import signal
import subprocess
import time

import pytest
from harness import BUILD, readers, run, simulate
from studies import TOOLS, Study

EARLIER = "earlier results\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    folder = simulate(tmp_path_factory.mktemp("study"), proteins=100)
    run("ProteinDEqMS", "-in", folder / "peptides.tsv", "-design", folder / "design.tsv", "-out", folder / "study.mzTab")
    return folder


def capped(file_size=resource.RLIM_INFINITY):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1500 << 20,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
        resource.setrlimit(resource.RLIMIT_FSIZE, (file_size,) * 2)

    return cap


def fails(code, folder, *arguments, tool="ProteinDEqMS", **caps):
    """Run under caps on memory and time, over earlier outputs; return the one error message."""
    out = folder / "out"
    out.mkdir(exist_ok=True)
    for name in ("r.csv", "r.mzTab"):
        (out / name).write_text(EARLIER)
    log = run(tool, *arguments, "-out_csv", out / "r.csv", "-out", out / "r.mzTab", expect=code, preexec_fn=capped(**caps))
    assert {path.name: path.read_text() for path in out.iterdir()} == {"r.csv": EARLIER, "r.mzTab": EARLIER}
    [message] = [line for line in log.splitlines() if line.startswith("Error: ")]
    return message


def replace_cell(data, text):
    lines = data.split(b"\n")
    lines[5] = lines[5].rpartition(b"\t")[0] + text
    return b"\n".join(lines)


DAMAGE = {
    "empty": ("peptides.tsv", lambda data: b"", 4, "is empty"),
    "header only": ("peptides.tsv", lambda data: data.splitlines()[0], 4, "no identified feature"),
    "short row": ("peptides.tsv", lambda data: replace_cell(data, b""), 3, "line 6 has 9 cells"),
    "word": ("peptides.tsv", lambda data: replace_cell(data, b"\thigh"), 3, "line 6, column 'B4': 'high' is not a number"),
    "cut XML": ("study.consensusXML", lambda data: data[: len(data) // 2], 3, "damaged or truncated"),
    "cut gzip": ("study.consensusXML", lambda data: gzip.compress(data)[:-500], 3, "is truncated"),
    "gzip without its checksum": ("peptides.tsv", lambda data: gzip.compress(data)[:-6], 3, "is truncated"),
    "mzTab cut between lines": ("study.mzTab", lambda data: b"".join(data.splitlines(True)[:-9]), 3, "it is truncated"),
    "mzTab cut in a line": ("study.mzTab", lambda data: data[:-60], 3, "truncated"),
    "long line": ("peptides.tsv", lambda data: data + b"x" * (65 << 20), 3, "limit of 64 MiB"),
    "long tag": ("study.consensusXML", lambda data: b'<consensusXML a="' + b"x" * (65 << 20), 3, "limit of 64 MiB"),
    "deep XML": ("study.consensusXML", lambda data: b"<consensusXML>" + b"<a>" * 10**6, 3, "limit of 64 levels"),
    "entity": ("study.consensusXML", lambda data: data.replace(b"<!--", b'<!DOCTYPE c [<!ENTITY a "b">]><!--', 1), 3, "DTD"),
    "gzip bomb": (
        "peptides.tsv",
        lambda data: gzip.compress(data[:60] + b"\n") + gzip.compress(b" " * (60 << 20) + b"\n") * 40,
        3,
        "1000-fold",
    ),
    "samples": (
        "peptides.tsv",
        lambda data: ("peptide,proteins," + ",".join(f"s{i}" for i in range(20001))).encode(),
        11,
        "limit of 20000",
    ),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_input_is_refused(damage, study, tmp_path):
    source, spoil, code, reason = DAMAGE[damage]
    data = (study / source).read_bytes()
    (tmp_path / "input").write_bytes(spoil(data.splitlines()[0] if damage == "gzip bomb" else data))
    for reader in ["streaming"] if source.endswith(".tsv") else readers():
        message = fails(code, tmp_path, "-in", tmp_path / "input", "-design", study / "design.tsv", "-reader", reader)
        assert reason in message and str(tmp_path / "input") in message


@pytest.mark.parametrize("tool", TOOLS)
def test_mistakes_in_the_command_are_explained(tool, tmp_path):
    inputs = Study(tool, tmp_path).inputs()
    (tmp_path / "other.tsv").write_text("sample\tcondition\nliver\tA\nlung\tB\n")
    assert "nowhere.tsv does not exist" in fails(1, tmp_path, "-in", "nowhere.tsv", *inputs[2:], tool=tool)
    assert "Give a -design" in fails(7, tmp_path, *inputs[:2], tool=tool)
    assert "The conditions are 'A', 'B'" in fails(6, tmp_path, *inputs, "-contrasts", "C vs A", tool=tool)
    assert "The design has 'liver', 'lung'; the input has" in fails(11, tmp_path, *inputs[:3], tmp_path / "other.tsv", tool=tool)
    assert "confounded" in fails(11, tmp_path, *inputs, "-blocks", "subject", tool=tool)
    assert "Cannot write" in fails(5, tmp_path, *inputs, "-out_abundances", tmp_path / "no" / "a.csv", tool=tool)
    assert "No output" in run(tool, *inputs, expect=7)


def test_an_output_that_names_an_input_or_another_output_is_refused(study, tmp_path):
    inputs = ["-in", study / "peptides.tsv", "-design", study / "design.tsv"]
    (tmp_path / "link.csv").symlink_to(study / "design.tsv")
    for path in (study / "peptides.tsv", tmp_path / "link.csv", tmp_path / "out" / ".." / "out" / "r.csv"):
        assert "name the same file" in fails(6, tmp_path, *inputs, "-out_abundances", path)


def test_a_full_disk_changes_no_output(study, tmp_path):
    inputs = ["-in", study / "peptides.tsv", "-design", study / "design.tsv"]
    assert "No space left" in fails(5, tmp_path, *inputs, "-out_abundances", "/dev/full")
    assert "Cannot write" in fails(5, tmp_path, *inputs, file_size=30_000)


def test_a_kill_in_mid_write_leaves_the_earlier_file(tmp_path):
    simulate(tmp_path, proteins=6000, replicates=10, files="peptides.tsv")
    out = tmp_path / "r.mzTab.gz"
    out.write_text(EARLIER)
    command = [BUILD / "bin" / "ProteinDEqMS", "-in", tmp_path / "peptides.tsv", "-design", tmp_path / "design.tsv", "-out", out]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert any("% FDR" in line for line in process.stdout)  # the last words before writing
        while process.poll() is None and not any(path.stat().st_size for path in tmp_path.glob(".*.tmp")):
            time.sleep(0.001)
        process.kill()
    assert process.returncode == -signal.SIGKILL and out.read_text() == EARLIER
