"""Hands a stored design to the command. It reads the whole GeoPackage where it lies, so edits must have been saved."""

from pathlib import Path

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProject, QgsVectorLayer

from . import values
from .call import Call, is_given
from .inputs import file_of, file_of_layer


def unsaved_layers(context: QgsProcessingContext) -> list[tuple[Path, str]]:
    """The file and the name of each layer of the project that has unsaved edits."""
    layers = (context.project() or QgsProject.instance()).mapLayers().values()
    edited = [layer for layer in layers if isinstance(layer, QgsVectorLayer) and layer.isModified()]
    return [(file, layer.name()) for layer in edited if (file := file_of_layer(layer))]


def named(call: Call, name: str) -> list[str]:
    """The design of a parameter that is a file."""
    return [saved(call, Path(file)) for file in values.file(call, name)]


def of_layer(call: Call, name: str) -> list[str]:
    """The design of a parameter that is any one of its layers."""
    if not is_given(call.parameters, name):
        return []
    definition = call.algorithm.parameterDefinition(name)
    file = file_of(definition, call.parameters[name], call.context)
    if file is None or file.suffix.lower() != ".gpkg":
        raise QgsProcessingException(
            f"What is given as '{definition.description()}' is no layer of a GeoPackage. "
            "Choose a layer of a design, or its file."
        )
    return [saved(call, file)]


def received(call: Call, name: str) -> list[str]:
    """The design of such a parameter, or someone else's network in one of the parameters that go with it."""
    files = of_layer(call, name) + named(call, f"{name}_FILE") + values.file(call, f"{name}_FOLDER")
    if len(files) > 1:
        raise QgsProcessingException("The network is given twice. Choose a layer, a file or a folder.")
    return [file + "".join(f"|profile={own}" for own in values.file(call, f"{name}_PROFILE")) for file in files]


def saved(call: Call, file: Path) -> str:
    edited = sorted(name for own, name in call.unsaved if own == file.resolve())
    if edited:
        raise QgsProcessingException(
            f"{file}: there are unsaved edits in {', '.join(edited)}. Save or discard them, and run this again."
        )
    return str(file)
