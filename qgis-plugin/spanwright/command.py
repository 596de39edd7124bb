"""Runs the spanwright command, without a shell."""

import errno
import json
import re
import subprocess
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingFeedback

from . import environment

POLL_SECONDS = 0.1
# The status of a check that finds a broken rule. Its outputs are written, as after any other.
VIOLATED = 3
# Keeps Windows from opening a console.
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
# Windows's number for a command line that is too long.
TOO_LONG = 206
# What to do in QGIS, where a message names one of these options.
IN_QGIS = {
    "|units=": "In QGIS, choose it in 'Unit of the terrain's elevations', under Advanced.",
    "--crs": "In QGIS, set a layer's CRS in its properties. That of tiles, and plain metres, are under Advanced.",
}


def run(command: list[str], folder: Path, feedback: QgsProcessingFeedback) -> dict[str, Any]:
    """Runs the command in `folder`, and returns the JSON that it prints."""
    # A file, unlike a pipe, can be read without waiting on every system.
    printed, log = folder / "summary.json", folder / "log.txt"
    with printed.open("wb") as stdout, log.open("wb") as stderr:
        try:
            process = subprocess.Popen(
                command,
                cwd=folder,
                env=environment.for_command(QgsApplication.prefixPath()),
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=stderr,
                creationflags=NO_WINDOW,
            )
        except (OSError, ValueError) as error:
            is_long = getattr(error, "errno", None) == errno.E2BIG or getattr(error, "winerror", None) == TOO_LONG
            cause = (
                "the edits are too many for a command line. Give fewer, or simplify their lines" if is_long else error
            )
            raise QgsProcessingException(f"{command[0]} could not be started: {cause}.") from error
    try:
        failure = follow(process, log, feedback)
    finally:
        # The command moves its output into place only when it is whole, so this loses nothing.
        process.kill()
        process.wait()
    if process.returncode not in (0, VIOLATED):
        hints = [hint for option, hint in IN_QGIS.items() if option in failure]
        raise QgsProcessingException(
            " ".join([failure or f"spanwright ended with status {process.returncode}.", *hints])
        )
    summary: dict[str, Any] = json.loads(printed.read_bytes())
    return summary


def follow(process: "subprocess.Popen[bytes]", log: Path, feedback: QgsProcessingFeedback) -> str:
    """Shows progress until the process ends, and returns its error message, if any."""
    shown, running = 0, True
    while running:
        stop_if_cancelled(feedback)
        try:
            process.wait(POLL_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        else:
            running = False
        progress, _, failure = ("\n" + log.read_text("utf-8", "replace")).partition("\nerror: ")
        whole_lines = (progress + ("\n" if failure else "")).split("\n")[1:-1]
        for line in whole_lines[shown:]:
            show(line, feedback)
        shown = len(whole_lines)
    return failure.strip()


def show(line: str, feedback: QgsProcessingFeedback) -> None:
    if line.startswith("note: "):
        feedback.pushWarning(line.removeprefix("note: "))
        return
    if line.startswith("assumed: "):
        feedback.pushInfo(line.replace("assumed", "Assumed", 1))
        return
    feedback.setProgressText(line)
    # As on a terminal, the bar fills as the bound closes in on the cost.
    figures = re.search(r"cost ([\d.]+), bound ([\d.]+)", line)
    if figures and float(figures[1]) > 0:
        feedback.setProgress(max(feedback.progress(), 20 + 75 * min(1, float(figures[2]) / float(figures[1]))))


def stop_if_cancelled(feedback: QgsProcessingFeedback) -> None:
    if feedback.isCanceled():
        raise QgsProcessingException("Cancelled. No design was written.")
