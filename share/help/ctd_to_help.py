"""Writes a tool's man page and its completion for Bash from its descriptor: ctd_to_help.py TOOL.ctd TOOL.1 COMPLETION."""

import shlex
import sys
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path

# TOPP takes these on the command line alone, so no descriptor has them.
UNDESCRIBED = [
    {"name": "ini", "type": "input-file", "description": "Take the options from this INI file."},
    {"name": "write_ini", "type": "output-file", "description": "Write an INI file with the defaults."},
]
PLACEHOLDERS = {"string": "text", "int": "n", "double": "number", "input-file": "file", "output-file": "file"}


@dataclass
class Option:
    name: str
    item: ElementTree.Element

    def is_list(self) -> bool:
        return self.item.tag == "ITEMLIST"

    def choices(self) -> list[str]:
        listed = self.item.get("restrictions", "") if self.item.get("type") == "string" else ""
        return listed.split(",") if listed else []

    def placeholder(self) -> str:
        return "|".join(self.choices()) or PLACEHOLDERS.get(self.item.attrib["type"], "") + "..." * self.is_list()

    def default(self) -> str:
        if self.item.get("type") == "bool":
            return ""
        return self.item.get("value") or " ".join(each.attrib["value"] for each in self.item)


def list_options(node: ElementTree.Element, section: str = "") -> list[Option]:
    own = [Option(f"-{section}{item.attrib['name']}", item) for item in node if item.tag != "NODE"]
    return own + [option for inner in node.findall("NODE") for option in list_options(inner, f"{section}{inner.attrib['name']}:")]


def roff(text: str) -> str:
    """Text that stays text, and from which options and quotes can be pasted. A line may break after '|'."""
    for plain, escaped in (("\\", "\\e"), ("-", "\\-"), ("'", "\\(aq"), ("^", "\\(ha"), ("|", "|\\:"), ("\n", " ")):
        text = text.replace(plain, escaped)
    return "\\&" + text


def describe_options(options: list[Option]) -> list[str]:
    lines = []
    for option in options:
        default = f" Default: {option.default()}" if option.default() else ""
        lines += [
            ".TP",
            f"\\fB{roff(option.name)}\\fR \\fI{roff(option.placeholder())}\\fR",
            roff(option.item.attrib["description"] + default),
        ]
    return lines


def man_page(tool: ElementTree.Element, options: list[Option]) -> str:
    name = tool.attrib["name"]
    return "\n".join(
        [
            f'.TH {name.upper()} 1 "" "DiffQuant {tool.attrib["version"]}" "User Commands"',
            ".nh",
            ".ds AD l",  # groff 1.23 returns to this in each paragraph
            ".ad l",
            ".SH NAME",
            f"{name} \\- {roff(tool.findtext('description', ''))}",
            ".SH SYNOPSIS",
            f"\\fB{name} \\-in\\fR \\fIfile\\fR [\\fIoptions\\fR]",
            ".SH OPTIONS",
            *describe_options([option for option in options if option.item.get("advanced") != "true"]),
            ".SH ADVANCED OPTIONS",
            *describe_options([option for option in options if option.item.get("advanced") == "true"]),
            ".SH SEE ALSO",
            roff(f"{name} --help names the folder of the manual; options.md there lists the exit codes."),
            ".SH REFERENCES",
            *(f".PP\n{roff('doi:' + citation.attrib['doi'])}" for citation in tool.iter("citation")),
            "",
        ]
    )


def completion(tool: str, options: list[Option]) -> str:
    """Where there is no reply, Bash offers files. It splits words at colons, so a reply leaves out what precedes the last."""
    names = " ".join([*(option.name for option in options), "--help", "--helphelp"])
    choices = "".join(f"    {option.name}) words={shlex.quote(' '.join(option.choices()))} ;;\n" for option in options if option.choices())
    return f"""# Bash completion for {tool}, made from its options.
_{tool}() {{
  local line=${{COMP_LINE:0:COMP_POINT}} words=
  local current=${{line##* }}
  local before=${{line%"$current"}}
  before=${{before%"${{before##*[! ]}}"}}
  case ${{before##* }} in
{choices}    *) [[ $current == -* ]] && words={shlex.quote(names)} ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
  if [[ $current == *:* && $COMP_WORDBREAKS == *:* ]]; then COMPREPLY=("${{COMPREPLY[@]##*:}}"); fi
}}
complete -o default -F _{tool} {tool}
"""


def main(descriptor: Path, page: Path, script: Path) -> None:
    tool = ElementTree.parse(descriptor).getroot()
    options = list_options(tool.findall("PARAMETERS/NODE/NODE")[0])
    options += [Option("-" + each["name"], ElementTree.Element("ITEM", each)) for each in UNDESCRIBED]
    page.write_text(man_page(tool, options))
    script.write_text(completion(tool.attrib["name"], options))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:4]))
