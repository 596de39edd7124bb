"""The commands, flags and settings of a build, read from what it prints."""

import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

FLAG = re.compile(r"^ {2,6}(?:(-\w), )?(--[\w-]+)( <)?", re.MULTILINE)
CHOICES = re.compile(r"\[possible values: ([^]]+)]")


def command_line(command: Path) -> Iterator[str]:
    def output(*words: str) -> str:
        return subprocess.run([command, *words], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    overview = output("-h")
    yield from flags("spanwright", overview)
    for name in re.findall(r"^  (?!help )(\w[\w-]*) ", overview, re.MULTILINE):
        yield f"command {name}"
        yield from flags(name, output(name, "-h"))
    for job in ("ftth", "wsn"):
        yield from settings(job, output("defaults", job))


def flags(command: str, help_text: str) -> Iterator[str]:
    # An entry may go on in further lines, which are indented deeper.
    for entry in re.split(r"\n(?! {8})", help_text):
        name = "argument"
        if flag := FLAG.match(entry):
            short, name, value = flag.groups()
            for spelling in filter(None, [short, name]):
                yield f"flag {command} {spelling}{' VALUE' if value else ''}"
        for choices in CHOICES.findall(entry):
            yield from (f"choice {command} {name} {choice}" for choice in choices.split(", "))


def settings(job: str, defaults: str) -> Iterator[str]:
    """Not read as TOML, since unset settings and the choices of the others stand in comments."""
    section, comment = "", ""
    for line in defaults.splitlines():
        if header := re.fullmatch(r"\[(.+)]", line):
            section, comment = f"{header[1]}.", ""
        elif key := re.match(r"(\w+) = ", line) or re.fullmatch(r"# (\w+) = \(unset\)", line):
            yield f"setting {job} {section}{key[1]}"
            for choices in re.findall(r"One of: (.+?)\.(?: |$)", comment):
                yield from (f"choice {job} {section}{key[1]} {choice}" for choice in choices.split(", "))
            comment = ""
        else:
            comment += line.removeprefix("#")
