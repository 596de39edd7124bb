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
DESIGN = "spanwright/design"


def layers_in(design: Path) -> dict[str, str]:
    """The name and the source of each layer and table."""
    found = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(design))
    return {layer.name(): layer.uri() for layer in found if layer.name() != "layer_styles"}


def load_on_completion(design: Path, title: str, context: QgsProcessingContext) -> None:
    """Leaves the loading to QGIS, as an algorithm may run outside the thread that owns the project."""
    for name, source in layers_in(design).items():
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
        # A later design in the same file gets a group of its own.
        self.design = f"{design} {design.stat().st_mtime_ns}"
        Grouper.waiting.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, _: QgsProcessingFeedback) -> None:
        layer.setName(self.name)
        layer.loadDefaultStyle()
        project = context.project() or QgsProject.instance()
        loaded = project.layerTreeRoot().findLayer(layer.id())
        group = self.group_in(project.layerTreeRoot())
        above = sum(rank(node.layer()) <= rank(layer) for node in group.findLayers())
        node = group.insertLayer(above, layer)
        node.setItemVisibilityChecked(not layer.customProperty(HIDDEN))
        if loaded is not None:
            loaded.parent().removeChildNode(loaded)
        Grouper.waiting.remove(self)

    def group_in(self, root: QgsLayerTreeGroup) -> QgsLayerTreeGroup:
        for group in root.findGroups():
            if group.customProperty(DESIGN) == self.design:
                return group
        group = root.insertGroup(0, self.title)
        group.setCustomProperty(DESIGN, self.design)
        return group


def rank(layer: QgsMapLayer) -> float:
    """Tables have no style, and come last."""
    return float(layer.customProperty(RANK, "inf"))
