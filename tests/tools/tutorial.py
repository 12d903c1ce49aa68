"""Follows docs/tutorial.md with a finished build."""

import os
import re
import subprocess

from harness import BUILD, ROOT

TEXT = (ROOT / "docs/tutorial.md").read_text()


def follow_tutorial(folder):
    """Run its commands in a stand-in for a clone, all but the one that builds. Return the example's folder, and what each block printed."""
    for name in ("workflows", "topp"):
        (folder / name).symlink_to(ROOT / name)
    (folder / "build").symlink_to(BUILD)
    script = "\necho NEXT BLOCK\n".join(re.findall(r"```sh\n(.*?)\n```", TEXT, re.DOTALL)).replace("share/build.sh\n", "")
    options = {"cwd": folder, "env": {**os.environ, "DIFFQUANT_BUILD": str(BUILD)}, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    done = subprocess.run(["bash", "-e", "-c", script], text=True, **options)
    assert done.returncode == 0, done.stdout
    return folder / "results/example", done.stdout.split("NEXT BLOCK\n")
