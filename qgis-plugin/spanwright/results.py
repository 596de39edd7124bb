"""Loads a design into the project, as one group."""

from pathlib import Path

from qgis.core import (
    QgsDataProvider,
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
# A group's file.
DESIGN = "spanwright/design"
BASE_MAP = ("base_", "sheets")
# Tables that only programs read.
BOOKKEEPING = ("layer_styles", "revision")


def layers_in(design: Path, written: list[str]) -> dict[str, str]:
    """The name and the source of each layer and table, and of the raster if it is among the files `written`."""
    found = QgsProviderRegistry.instance().providerMetadata("ogr").querySublayers(str(design))
    sources = {layer.name(): layer.uri() for layer in found if layer.name() not in BOOKKEEPING}
    if raster_of(design) in map(Path, written):
        sources["coverage_raster"] = str(raster_of(design))
    return sources


def raster_of(design: Path) -> Path:
    return design.with_name(f"{design.stem}_coverage.tif")


def without_base_map(sources: dict[str, str]) -> dict[str, str]:
    return {name: source for name, source in sources.items() if not name.startswith(BASE_MAP)}


def load_on_completion(design: Path, sources: dict[str, str], title: str, context: QgsProcessingContext) -> None:
    """Leaves the loading to QGIS, as an algorithm may run outside the thread that owns the project."""
    placed: list[tuple[float, str]] = []
    for name, source in sources.items():
        details = QgsProcessingContext.LayerDetails(name, context.project(), name.upper())
        details.setPostProcessor(Grouper(design, title, name, set(sources), placed))
        context.addLayerToLoadOnCompletion(source, details)


class Grouper(QgsProcessingLayerPostProcessorInterface):
    """Styles a loaded layer, and moves it to its place in its design's group."""

    # QGIS owns each instance, but does not keep its Python half alive.
    waiting: list["Grouper"] = []

    def __init__(
        self, design: Path, title: str, name: str, all_names: set[str], placed: list[tuple[float, str]]
    ) -> None:
        super().__init__()
        self.title, self.name = f"{title}: {design.stem}", name
        self.design, self.all_names = str(design), all_names
        # The rank and name of the run's layers that stand in order at the top of the group. The others cannot be
        # relied on: newer QGIS first adds them all beside the selected layer, which may be in this group.
        self.placed = placed
        Grouper.waiting.append(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, _: QgsProcessingFeedback) -> None:
        project = context.project() or QgsProject.instance()
        group = self.group_in(project)
        # After an earlier run into this file, QGIS hands over that run's layer, with its connection and its fields.
        layer.reload()
        layer.setDataSource(layer.source(), self.name, layer.providerType(), QgsDataProvider.ProviderOptions())
        layer.loadDefaultStyle()
        loaded = project.layerTreeRoot().findLayer(layer.id())
        key = (rank(layer), self.name)
        node = group.insertLayer(sum(other < key for other in self.placed), layer)
        self.placed.append(key)
        node.setItemVisibilityChecked(not layer.customProperty(HIDDEN))
        if loaded is not None:
            loaded.parent().removeChildNode(loaded)
        Grouper.waiting.remove(self)

    def group_in(self, project: QgsProject) -> QgsLayerTreeGroup:
        """The file's group, without those layers of an earlier design that the file no longer has."""
        groups = project.layerTreeRoot().findGroups(True)
        group = next((found for found in groups if found.customProperty(DESIGN) == self.design), None)
        if group is None:
            group = project.layerTreeRoot().insertGroup(0, self.title)
            group.setCustomProperty(DESIGN, self.design)
        earlier = [node.layer() for node in group.findLayers() if node.layer() is not None]
        project.removeMapLayers([layer.id() for layer in earlier if self.is_gone(layer)])
        return group

    def is_gone(self, layer: QgsMapLayer) -> bool:
        source = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
        path, name, design = Path(source.get("path", "")), source.get("layerName"), Path(self.design)
        if path == raster_of(design):
            return "coverage_raster" not in self.all_names
        return bool(name) and path == design and name not in self.all_names


def rank(layer: QgsMapLayer) -> float:
    """Tables have no style, and come last."""
    return float(layer.customProperty(RANK, "inf"))
