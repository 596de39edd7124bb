"""A parameter's value as the command takes it. Each function gives nothing for one that is unset."""

from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem

from .call import Call, is_given
from .enums import FULL_WKT


def lines(call: Call, name: str) -> list[str]:
    return [line.strip() for line in call.text(name).splitlines() if line.strip()]


def ids(call: Call, name: str) -> list[str]:
    return [part.strip() for line in lines(call, name) for part in line.split(",") if part.strip()]


def switch(call: Call, name: str) -> list[str]:
    return [""] if call.is_on(name) else []


def file(call: Call, name: str) -> list[str]:
    text = call.text(name)
    return [str(Path(text).absolute())] if text else []


def destination(call: Call, name: str) -> list[str]:
    if not is_given(call.parameters, name):
        return []
    # Kept, as QGIS makes up another temporary name each time that it is asked.
    call.files[name] = str(Path(call.algorithm.parameterAsFileOutput(call.parameters, name, call.context)).absolute())
    return [call.files[name]]


def crs(call: Call, name: str) -> list[str]:
    chosen = call.algorithm.parameterAsCrs(call.parameters, name, call.context)
    return [crs_text(chosen)] if chosen.isValid() else []


def crs_text(crs: QgsCoordinateReferenceSystem) -> str:
    """A code such as USER:100000 means nothing outside QGIS. A bar would end the option after a path."""
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(FULL_WKT).replace("|", " "))
