"""How share/setup.sh chooses between Debian and conda. Scripts stand in for apt, sudo and the managers, and note their calls."""

import shutil
import subprocess

import pytest
from harness import ROOT

UNIX_TOOLS = ["bash", "cat", "dirname", "env", "mkdir", "rm"]
MANAGER = 'echo "cache $MAMBA_ROOT_PREFIX" >> "$CALLS"; while [[ $1 != --prefix ]]; do shift; done; mkdir -p "$2"'
APT, APT_WITHOUT_THEM = "true", "[[ $1 != satisfy ]]"
SUDO, SUDO_WITH_PASSWORD = '[[ $1 != -n ]] || exit 0; "$@"', "echo 'sudo: a password is required' >&2; exit 1"


class Machine:
    def __init__(self, folder, clone="clone", user=1000, **programs):
        self.folder, self.clone = folder, folder / clone
        for path in (self.clone / "share", folder / "bin"):
            path.mkdir(parents=True)
        for name in ("share/setup.sh", "share/packages.sh", "environment.yml"):
            shutil.copy(ROOT / name, self.clone / name)
        for name in UNIX_TOOLS:
            (folder / "bin" / name).symlink_to(shutil.which(name))
        for name, script in {"id": f"echo {user}", **programs}.items():
            path = folder / "bin" / name.replace("_", "-")
            path.write_text(f'#!/usr/bin/env bash\necho "{path.name} $*" >> "$CALLS"\n{script}\n')
            path.chmod(0o755)

    def set_up(self, expect=0, **variables):
        """What was printed, and what was called."""
        calls = self.folder / "calls"
        calls.write_text("")
        environment = {"PATH": self.folder / "bin", "HOME": self.folder, "CALLS": calls, **variables}
        done = subprocess.run([self.clone / "share/setup.sh", "build"], env=environment, input="", capture_output=True, text=True)
        assert done.returncode == expect, done.stdout + done.stderr
        return done.stdout + done.stderr, calls.read_text()


@pytest.mark.parametrize(
    "machine, way, installs",
    [
        ({"dpkg_query": "echo installed"}, "Debian", False),
        ({"user": 0, "apt_get": APT}, "Debian", True),
        ({"apt_get": APT, "sudo": SUDO}, "Debian", True),
        ({"user": 0, "apt_get": APT_WITHOUT_THEM}, "conda-forge", False),
        ({"apt_get": APT, "sudo": SUDO_WITH_PASSWORD}, "conda-forge", False),
        ({"apt_get": APT}, "conda-forge", False),
        ({"user": 0}, "conda-forge", False),
    ],
)
def test_the_choice(machine, way, installs, tmp_path):
    printed, calls = Machine(tmp_path, micromamba=MANAGER, **machine).set_up()
    assert f"Using {way}'s packages" in printed
    assert ("apt-get install" in calls, "micromamba" in calls) == (installs, way == "conda-forge")
    assert "sudo -v" not in calls  # there is no terminal for a password


def test_either_way_can_be_forced(tmp_path):
    complete = Machine(tmp_path / "a", dpkg_query="echo installed", conda=MANAGER)
    assert "conda env create" in complete.set_up(DIFFQUANT_PACKAGES="conda")[1]
    assert "must be debian, conda or empty" in complete.set_up(1, DIFFQUANT_PACKAGES="brew")[0]
    assert "takes root or sudo" in Machine(tmp_path / "b", conda=MANAGER).set_up(1, DIFFQUANT_PACKAGES="debian")[0]


def test_the_environment_is_made_again_only_when_its_file_changes(tmp_path):
    machine = Machine(tmp_path, mamba=MANAGER)
    assert ["mamba env create" in machine.set_up()[1] for _ in range(2)] == [True, False]
    (machine.clone / "environment.yml").write_text("dependencies: [cmake]\n")
    assert "mamba env create" in machine.set_up()[1]


def test_an_environment_that_failed_is_not_used(tmp_path):
    machine = Machine(tmp_path, mamba=MANAGER + "; exit 3")
    assert all("Using" not in machine.set_up(3)[0] for _ in range(2))


def test_packages_go_to_the_clone_if_the_managers_folder_cannot_be_written(tmp_path):
    machine = Machine(tmp_path, micromamba=MANAGER)
    assert f"cache {machine.clone.resolve()}/" in machine.set_up(MAMBA_ROOT_PREFIX="/dev/null/mamba")[1]


def test_what_is_in_the_way_is_explained(tmp_path):
    assert "Get micromamba" in Machine(tmp_path / "a").set_up(1)[0]
    assert "a path with a blank" in Machine(tmp_path / "b", clone="my clone", micromamba=MANAGER).set_up(1)[0]
