"""Describes a TOPP tool in the Common Workflow Language: ctd_to_cwl.py TOOL.ctd TOOL.cwl. The output is JSON, which CWL takes as YAML."""

import json
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path
from typing import Any, Iterator

TYPES = {"string": "string", "int": "int", "double": "double", "bool": "boolean", "input-file": "File", "output-file": "string"}
LEFT_OUT = {"log", "debug", "no_progress", "force", "test"}


def options(node: ElementTree.Element, prefix: str = "") -> Iterator[tuple[str, ElementTree.Element]]:
    for child in node:
        name = prefix + child.attrib["name"]
        if child.tag == "NODE":
            yield from options(child, name + ":")
        elif name not in LEFT_OUT:
            yield name, child


def describe_input(name: str, option: ElementTree.Element) -> dict[str, Any]:
    """Defaults stay with the tool: an input that is not given is left off the command line."""
    kind: Any = TYPES[option.attrib["type"]]
    binding = {"prefix": "-" + name}
    if option.get("type") == "string" and option.get("restrictions"):
        kind = {"type": "enum", "symbols": option.attrib["restrictions"].split(",")}
    if option.tag == "ITEMLIST":
        kind = {"type": "array", "items": kind}
    kinds = [kind]
    if option.get("type") == "string" and option.get("restrictions") == "true,false":  # YAML makes booleans of these words
        kinds.append("boolean")
        binding["valueFrom"] = "$(self === null ? null : String(self))"
    default = option.get("value") or " ".join(item.attrib["value"] for item in option)
    return {
        "type": kind if option.get("required") == "true" else ["null", *kinds],
        "doc": ("A file name for: " if option.get("type") == "output-file" else "")
        + option.attrib["description"]
        + (f" Default: {default}" if default else ""),
        "inputBinding": binding,
    }


def describe_tool(tool: ElementTree.Element) -> dict[str, Any]:
    inputs: dict[str, Any] = {}
    log = tool.attrib["name"] + ".log"  # unlike standard output, it has the warnings
    outputs: dict[str, Any] = {"messages": {"type": "File", "outputBinding": {"glob": log}}}
    for name, option in options(tool.findall("PARAMETERS/NODE/NODE")[0]):
        key = name.replace(":", "__")
        inputs[key] = describe_input(name, option)
        if option.get("type") == "output-file":
            outputs[key + "_file"] = {"type": "File?", "doc": option.get("description"), "outputBinding": {"glob": f"$(inputs.{key})"}}
    inputs["threads"]["default"] = 1
    requirements = {"ResourceRequirement": {"coresMin": "$(inputs.threads)"}}
    if any("valueFrom" in each["inputBinding"] for each in inputs.values()):
        requirements["InlineJavascriptRequirement"] = {}
    name = tool.attrib["name"]
    return {
        "cwlVersion": "v1.2",
        "class": "CommandLineTool",
        "label": name,
        "doc": " ".join([tool.findtext("description", ""), *(f"doi:{citation.get('doi')}" for citation in tool.iter("citation"))]),
        "baseCommand": [name, "-no_progress", "-log", log],
        "requirements": requirements,
        "inputs": inputs,
        "outputs": outputs,
    }


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(json.dumps(describe_tool(ElementTree.parse(sys.argv[1]).getroot()), indent=2) + "\n")
