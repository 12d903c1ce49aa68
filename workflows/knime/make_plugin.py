"""Assembles the folder from which Generic KNIME Nodes generates a plug-in: make_plugin.py BUILD OPENMS_DATA OUTPUT."""

import re
import shutil
import struct
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
import zipfile
import zlib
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


def write_icon(target: Path) -> None:
    """The generator needs a PNG for the nodes' category. This one has two bars of unequal height."""
    size, clear, blue = 16, bytes(4), bytes([0, 114, 178, 255])

    def chunk(kind: bytes, data: bytes) -> bytes:
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    rows = (
        b"\0" + b"".join(blue if (2 <= x < 7 and y >= 9) or (9 <= x < 14 and y >= 2) else clear for x in range(size)) for y in range(size)
    )
    header = struct.pack(">IIBBBBB", size, size, 8, 6, 0, 0, 0)  # 8 bits each of red, green, blue and alpha
    target.write_bytes(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", zlib.compress(b"".join(rows))) + chunk(b"IEND", b""))


def main(build: Path, openms_data: Path, plugin: Path) -> None:
    if not (openms_data / "CHEMISTRY").is_dir():
        sys.exit("OpenMS's data folder was not found. Name it with cmake -DDIFFQUANT_OPENMS_DATA=FOLDER.")
    descriptors = sorted((build / "share/diffquant/ctd").glob("*.ctd"))
    for folder in ("contributing-plugins", "descriptors", "icons", "payload"):  # the generator needs the first, even empty
        (plugin / folder).mkdir(parents=True, exist_ok=True)
    write_icon(plugin / "icons/category.png")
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
