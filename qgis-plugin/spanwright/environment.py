"""The command's environment, without what QGIS set for its own GDAL and PROJ. The command's may be other versions."""

import os
import sys
from pathlib import Path

DATA = ("GDAL_DATA", "PROJ_DATA", "PROJ_LIB")
# Here QGIS has no libraries of its own, so the variables are the user's.
SHARED = (Path("/usr"), Path("/usr/local"))


def for_command(qgis_prefix: str, system: str = sys.platform) -> dict[str, str]:
    # Drivers that were built for another GDAL fail to load, and the copies of the layers need none.
    variables = {name: value for name, value in os.environ.items() if name != "GDAL_DRIVER_PATH"}
    prefix = Path(qgis_prefix)
    # On Windows, a command that was built with OSGeo4W's libraries has no other way to find their data.
    if system == "win32" or prefix in SHARED:
        return variables
    home = next((folder for folder in prefix.parents if folder.suffix == ".app"), prefix)
    for name in DATA:
        folders = variables.pop(name, "").split(os.pathsep)
        if others := [folder for folder in folders if folder and not Path(folder).is_relative_to(home)]:
            variables[name] = os.pathsep.join(others)
    return variables
