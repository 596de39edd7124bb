"""Finds the spanwright command."""

import os
import shutil
import sys
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException

SETTING = "SPANWRIGHT_COMMAND"
REMEDY = "Install Spanwright, or give its path in Settings > Options > Processing > Providers > Spanwright."


def find(system: str = sys.platform) -> str:
    chosen = str(ProcessingConfig.getSetting(SETTING) or "").strip()
    # Before Python 3.12, `which` takes only text on Windows, and adds no ending to a name with a folder.
    ending = ".exe" if system == "win32" else ""
    usual = usual_folders(system)
    if chosen:
        names = [os.path.expanduser(chosen)]
    else:
        names = [str(Path(folder, f"spanwright{ending}")) for folder in [*os.get_exec_path(), *usual] if folder]
    for name in names:
        if found := shutil.which(name):
            return str(Path(found).absolute())
    if chosen:
        raise QgsProcessingException(f"{chosen} is not a program. {REMEDY}")
    raise QgsProcessingException(f"The spanwright command is not on PATH, nor in {', '.join(usual)}. {REMEDY}")


def usual_folders(system: str) -> list[str]:
    """Where cargo and the installers put it. OSGeo4W resets PATH, and a desktop does not pass on that of the shell."""
    home = Path.home()
    folders = [Path(os.environ.get("CARGO_HOME") or home / ".cargo", "bin")]
    if system == "win32":
        roots = [os.environ.get(name) for name in ("LOCALAPPDATA", "PROGRAMFILES")]
        folders += [Path(root, "Spanwright") for root in roots if root]
    elif system == "darwin":
        folders += [root / "Applications/Spanwright.app/Contents/MacOS" for root in (home, Path("/"))]
        folders += [Path("/opt/homebrew/bin"), Path("/usr/local/bin")]
    else:
        folders += [home / ".local/bin", Path("/usr/local/bin")]
    return [str(folder) for folder in folders]
