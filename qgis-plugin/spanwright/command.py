"""Finds the spanwright command and runs it, without a shell."""

import json
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

SETTING = "SPANWRIGHT_COMMAND"
POLL_SECONDS = 0.1
# Keeps Windows from opening a console.
NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def find() -> str:
    chosen = str(ProcessingConfig.getSetting(SETTING) or "").strip()
    # A QGIS that was started from the desktop often lacks cargo's folder on its PATH.
    usual = ["spanwright", "~/.cargo/bin/spanwright"]
    for name in [chosen] if chosen else usual:
        if found := shutil.which(Path(name).expanduser()):
            return str(Path(found).absolute())
    cause = f"{chosen} is not a program" if chosen else "The spanwright command is not on PATH"
    raise QgsProcessingException(
        f"{cause}. Install Spanwright, or give its path in Settings > Options > Processing > Providers > Spanwright."
    )


def run(command: list[str], folder: Path, feedback: QgsProcessingFeedback) -> dict[str, Any]:
    """Runs the command in `folder`, and returns the JSON that it prints."""
    # A file, unlike a pipe, can be read without waiting on every system.
    printed, log = folder / "summary.json", folder / "log.txt"
    with printed.open("wb") as stdout, log.open("wb") as stderr:
        try:
            process = subprocess.Popen(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=stdout, stderr=stderr, creationflags=NO_WINDOW
            )
        except (OSError, ValueError) as error:
            raise QgsProcessingException(f"{command[0]} could not be started: {error}") from error
    try:
        failure = follow(process, log, feedback)
    finally:
        # The command moves its output into place only when it is whole, so this loses nothing.
        process.kill()
        process.wait()
    if process.returncode != 0:
        raise QgsProcessingException(failure or f"spanwright ended with status {process.returncode}.")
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
