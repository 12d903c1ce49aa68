"""Assembles the folder from which Generic KNIME Nodes generates a plug-in: make_plugin.py BUILD OPENMS_DATA OUTPUT."""

import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
# The C library must match the loader of the machine that runs the node, so it stays out.
C_LIBRARY = re.compile(r"(ld-linux.*|lib(c|m|mvec|dl|rt|pthread|resolv|util))\.so")


def libraries(executable: Path) -> dict[str, str]:
    listing = subprocess.run(["ldd", executable], check=True, capture_output=True, text=True).stdout
    if "not found" in listing:
        sys.exit(f"{executable} lacks a library:\n{listing}")
    return {name: path for name, path in re.findall(r"^\s*([^/\s]+) => (.+) \(0x", listing, re.MULTILINE) if not C_LIBRARY.match(name)}


def write_payload(executables: list[Path], openms_data: Path, target: Path) -> None:
    files = {f"bin/{path.name}": path for path in executables}
    for executable in executables:
        files.update({f"lib/{name}": Path(path) for name, path in libraries(executable).items()})
    for folder in ("CHEMISTRY", "CV", "SCHEMAS"):
        files.update(
            {f"share/OpenMS/{path.relative_to(openms_data)}": path for path in (openms_data / folder).rglob("*") if path.is_file()}
        )
    files["binaries.ini"] = HERE / "binaries.ini"
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        for name, path in sorted(files.items()):
            archive.write(path, name)


def main(build: Path, openms_data: Path, plugin: Path) -> None:
    if not (openms_data / "CHEMISTRY").is_dir():
        sys.exit("OpenMS's data folder was not found. Name it with cmake -DDIFFQUANT_OPENMS_DATA=FOLDER.")
    descriptors = sorted((build / "share/diffquant/ctd").glob("*.ctd"))
    for folder in ("descriptors", "icons", "payload"):
        (plugin / folder).mkdir(parents=True, exist_ok=True)
    for path in [*descriptors, HERE / "mime.types"]:
        shutil.copy(path, plugin / "descriptors")
    for path in (HERE / "DESCRIPTION", HERE / "COPYRIGHT", HERE.parents[1] / "LICENSE"):
        shutil.copy(path, plugin)
    version = ElementTree.parse(descriptors[0]).getroot().attrib["version"]
    (plugin / "plugin.properties").write_text((HERE / "plugin.properties").read_text() + f"pluginVersion={version}\n")
    write_payload([build / "bin" / path.stem for path in descriptors], openms_data, plugin / "payload/binaries_lnx_64.zip")
    print(f"The plug-in's source folder is {plugin}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
