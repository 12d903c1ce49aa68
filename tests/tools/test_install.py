"""cmake --install, the Debian package, and a C++ project that uses the installed library."""

import re

import pytest

from harness import BUILD, ROOT, WITH_OPENMS, needs_openms, needs_program, number, read_rows
from installation import ALL_TOOLS, Installation, assert_finds_the_changes, call
from questions import plant, visits
from studies import TOOLS


def check_main_job(installed, folder):
    for tool in TOOLS:
        installed.direct_results(tool, folder)
        assert_finds_the_changes(folder / "direct.csv", installed.example(tool)[0].parent / "truth.tsv")
        manual = installed.prefix / "share/doc/diffquant/docs"
        assert (manual / "install.md").is_file() and str(manual) in installed.call(tool, "--help")
    assert {path.stem for path in installed.share.glob("ctd/*")} == set(ALL_TOOLS if WITH_OPENMS else [])
    assert "Interactive Data Lab" in (installed.prefix / "share/doc/diffquant/copyright-vega").read_text()


def test_the_installed_tools_run_the_examples(installed, tmp_path):
    check_main_job(installed, tmp_path)


@needs_program("readelf")
def test_nothing_installed_points_to_the_source_or_the_build(installed):
    """Programs and libraries may name a source file in a message, so of these only the search path counts."""
    for path in installed.prefix.rglob("*"):
        if path.is_file() and path.suffix != ".a":
            content = path.read_bytes()
            text = call("readelf", "--dynamic", path) if content.startswith(b"\x7fELF") else content.decode(errors="replace")
            text = text.replace(f"{BUILD}/env/lib", "")  # the libraries of a conda environment in the clone
            assert f"{BUILD}/" not in text and f"{ROOT}/" not in text, path


def test_only_the_facade_is_installed(installed):
    headers = list((installed.prefix / "include").rglob("*.h"))
    assert {path.name for path in headers} == ({"DiffQuant.h", "ConsensusMap.h"} if WITH_OPENMS else {"DiffQuant.h"})
    for path in headers:
        assert all(re.fullmatch(r"<(\w+|DiffQuant/\w+\.h)>", name) for name in re.findall(r"#include (\S+)", path.read_text()))


@needs_openms
@needs_program("dpkg-deb")
def test_the_debian_package(tmp_path):
    call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path, "-D", "CPACK_DEBIAN_COMPRESSION_TYPE=gzip")
    (package,) = tmp_path.glob("diffquant_*.deb")
    needs = {part.split()[0] for part in call("dpkg-deb", "--field", package, "Depends").split(",")}
    assert "openms-common" in needs and not any(name.endswith("-dev") for name in needs)
    for library in ("libopenms", "libxerces-c", "libfmt", "libzip", "libgomp", "libc6"):
        assert any(name.startswith(library) for name in needs), library
    call("dpkg-deb", "--extract", package, tmp_path / "root")
    installed = Installation(tmp_path / "root/usr", tmp_path)
    check_main_job(installed, tmp_path)
    installed.call("diffquant-toppas", "run", "three_tools", tmp_path)


def build_consumer(installed, folder, *options):
    call("cmake", "-S", ROOT / "tests/consumer", "-B", folder, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={installed.prefix}", *options)
    call("cmake", "--build", folder)
    return folder / "consumer"


@pytest.fixture(scope="module")
def consumer(installed, tmp_path_factory):
    return build_consumer(installed, tmp_path_factory.mktemp("consumer"), "-DCMAKE_DISABLE_FIND_PACKAGE_OpenMS=ON")


@pytest.mark.parametrize(
    "tool, options",
    [
        ("ProteinDEqMS", ["method", "limma", "contrasts", "A vs B", "contrasts", "up = B - A"]),
        ("TMTMixedModel", ["summary", "median", "min_features", "3"]),
        ("EmpiReQuant", ["min_log2fc", "0.3", "null_splits", "2"]),
        ("PeptideSharedLRT", ["normalization", "median"]),
    ],
)
def test_the_library_gives_what_the_tool_does(tool, options, installed, consumer, tmp_path):
    printed = [line.split("\t")[:-1] for line in call(consumer, tool, *installed.example(tool), tmp_path, *options).splitlines()]
    flags = [word if i % 2 else "-" + word for i, word in enumerate(options) if i % 2 or word not in options[:i]]
    expected = installed.direct_results(tool, tmp_path, *flags, "-out_abundances", tmp_path / "levels.csv")
    assert (tmp_path / "library.csv").read_bytes() == expected
    assert (tmp_path / "library-abundances.csv").read_bytes() == (tmp_path / "levels.csv").read_bytes()
    assert f"Version: {printed[0][1]} " in installed.call(tool, "--help")
    assert any(line[0] == "info" and "tested proteins are significant" in line[1] for line in printed)
    rows = [line[1:] for line in printed if line[0] == "row"]
    for ours, theirs in zip(rows, read_rows(tmp_path / "direct.csv"), strict=True):
        for a, b in zip(ours, theirs.values()):
            assert a == b or number(a) == pytest.approx(number(b), nan_ok=True)


@pytest.mark.parametrize("question", ["slopes", "ratios", "subjects"])
def test_the_library_takes_every_question(question, installed, consumer, tmp_path):
    options, flags = {
        "slopes": (["condition", "group", "slopes", "age"], "-condition group -slopes age"),
        "ratios": (["ratios", "true"], "-ratios"),
        "subjects": (["subjects", "random", "contrasts", "ill.7 - ill.0"], "-subjects random -contrasts ill.7-ill.0"),
    }[question]
    arguments = plant(tmp_path, visits(missed=2), lambda row: row["day"] > 0, base=0 if question == "ratios" else 20, subject_sd=0.3)
    call(consumer, "ProteinDEqMS", arguments[1], arguments[3], tmp_path, *options)
    installed.call("ProteinDEqMS", *arguments, *flags.split(), "-out_csv", tmp_path / "direct.csv")
    assert (tmp_path / "library.csv").read_bytes() == (tmp_path / "direct.csv").read_bytes()


@needs_program("ldd")
def test_the_library_needs_no_openms_and_refuses_as_the_tools_do(installed, consumer, tmp_path):
    assert not re.search("OpenMS|Qt", call("ldd", consumer))
    study, design = installed.example("ProteinDEqMS")
    for options, message in [
        (["moderated", "true"], "no option -moderated"),
        (["method", "best"], "Give one of 'deqms'"),
        (["overall", "yes"], "Give one of 'true', 'false'"),
        (["min_values", "1.5"], "whole number"),
        (["fdr", "5"], "from 0 to 1"),
        (["fdr", "0.1", "fdr", "0.2"], "has 2 values"),
    ]:
        assert message in call(consumer, "ProteinDEqMS", study, design, tmp_path, *options, expect=6)
    assert "does not exist" in call(consumer, "ProteinDEqMS", "absent", design, tmp_path, expect=1)
    assert "Give a -design" in call(consumer, "ProteinDEqMS", study, "", tmp_path, expect=7)
    call(consumer, "ProteinDEqMS", study, design, tmp_path / "absent", expect=5)


@needs_openms
def test_the_library_takes_a_consensus_map(installed, tmp_path):
    program = build_consumer(installed, tmp_path / "build", "-DWITH_OPENMS=ON")
    for tool in ("ProteinDEqMS", "TMTMixedModel"):
        call(program, tool, *installed.example(tool), tmp_path)
        assert (tmp_path / "library.csv").read_bytes() == installed.direct_results(tool, tmp_path, "-reader", "openms")
