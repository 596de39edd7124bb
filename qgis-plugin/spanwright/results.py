"""Loads a design into the project, as one group."""

from pathlib import Path

from qgis.core import (
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsProviderRegistry,
)

# Each style in the GeoPackage carries these two.
RANK = "spanwright/rank"
HIDDEN = "spanwright/hidden"
# A group's file, and when that was written.
DESIGN = "spanwright/design"
WRITTEN = "spanwright/written"


def layers_in(design: Path) -> dict[str, str]:
    """The name and the source of each layer and table."""
    found = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(design))
    return {layer.name(): layer.uri() for layer in found if layer.name() != "layer_styles"}


def load_on_completion(design: Path, sources: dict[str, str], title: str, context: QgsProcessingContext) -> None:
    """Leaves the loading to QGIS, as an algorithm may run outside the thread that owns the project."""
    for name, source in sources.items():
        details = QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
        details.setPostProcessor(Grouper(design, title, name))
        context.addLayerToLoadOnCompletion(source, details)


class Grouper(QgsProcessingLayerPostProcessorInterface):
    """Styles a loaded layer, and moves it to its place in its design's group."""

    # QGIS owns each instance, but does not keep its Python half alive.
    waiting: list["Grouper"] = []

    def __init__(self, design: Path, title: str, name: str) -> None:
        super().__init__()
        self.title, self.name = f"{title}: {design.stem}", name
        self.design, self.written = str(design), str(design.stat().st_mtime_ns)
        Grouper.waiting.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, _: QgsProcessingFeedback) -> None:
        project = context.project() or QgsProject.instance()
        group = self.group_in(project)
        # QGIS may still hold a connection to the file that this one replaced.
        layer.reload()
        layer.setName(self.name)
        layer.loadDefaultStyle()
        loaded = project.layerTreeRoot().findLayer(layer.id())
        above = sum(rank(node.layer()) <= rank(layer) for node in group.findLayers())
        node = group.insertLayer(above, layer)
        node.setItemVisibilityChecked(not layer.customProperty(HIDDEN))
        if loaded is not None:
            loaded.parent().removeChildNode(loaded)
        Grouper.waiting.remove(self)

    def group_in(self, project: QgsProject) -> QgsLayerTreeGroup:
        """The file's group, without the layers of an earlier design in that file."""
        groups = project.layerTreeRoot().findGroups(True)
        group = next((found for found in groups if found.customProperty(DESIGN) == self.design), None)
        if group is None:
            group = project.layerTreeRoot().insertGroup(0, self.title)
            group.setCustomProperty(DESIGN, self.design)
        if group.customProperty(WRITTEN) != self.written:
            earlier = [node.layer() for node in group.findLayers() if node.layer() is not None]
            own = (f"{self.design}|", f"{self.design[: -len('.gpkg')]}_coverage.tif")
            project.removeMapLayers([layer.id() for layer in earlier if layer.source().startswith(own)])
            group.setCustomProperty(WRITTEN, self.written)
        return group


def rank(layer: QgsMapLayer) -> float:
    """Tables have no style, and come last."""
    return float(layer.customProperty(RANK, "inf"))
