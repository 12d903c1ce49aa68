"""Completes a pipeline: add_options.py PIPELINE CTD_FOLDER OUTPUT.

TOPPAS offers only the options that a node lists. The pipelines here list the ports and what differs from the default;
this adds all other options of DiffQuant's tools, with their help, from the CTDs.
"""

import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path


def complete(parameters: ElementTree.Element, descriptor: Path) -> None:
    given = {item.get("name"): item.attrib["value"] for item in parameters}
    options = ElementTree.parse(descriptor).findall("PARAMETERS/NODE/NODE/*")
    for option in options:
        if option.get("name") in given:
            option.set("value", given.pop(option.get("name")))
    if given:
        sys.exit(f"{descriptor.stem} has no options {list(given)}")
    parameters[:] = options


def main(source: Path, descriptors: Path, target: Path) -> None:
    pipeline = ElementTree.parse(source)
    for vertex in pipeline.findall("NODE[@name='vertices']/NODE"):
        for tool in vertex.findall("ITEM[@name='tool_name']"):
            descriptor = descriptors / f"{tool.get('value')}.ctd"
            if descriptor.exists():
                complete(vertex.findall("NODE[@name='parameters']")[0], descriptor)
    ElementTree.indent(pipeline)
    pipeline.write(target, encoding="UTF-8", xml_declaration=True)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
