"""Place relays."""

from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputRasterLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterPoint,
    QgsProcessingParameterRasterLayer,
)

from .algorithm import DesignAlgorithm, Parameters
from .options import LINES, POINTS, POLYGONS, TABLES, Option, choice, layer, number

RADIOS = ["802.15.4", "802.15.4-indoor", "lora", "paper"]
RADIOS += [f"{radio}-{place}" for radio in ("802.15.4", "lora") for place in ("rural", "suburban", "urban")]


class PlaceRelays(DesignAlgorithm):
    job = "wsn"
    title = "Sensor network"
    layers = ["nodes", "links", "backup_links", "profiles", "calibration"]

    def displayName(self) -> str:
        return "Place relays"

    def tags(self) -> list[str]:
        return ["wsn", "wireless", "sensor", "radio", "lora", "steiner"]

    def shortHelpString(self) -> str:
        return (
            "Chooses relays so that every sensor reaches a gateway over reliable links, at the least cost. Give the "
            "gateways as a layer, click one on the map, or give none and have them chosen. Without candidate sites, "
            "they are generated on a grid or along the roads.\n"
            "Each sensor comes out with a status and a reason, and each link with its outage."
        )

    def own_options(self) -> list[Option]:
        folder = QgsProcessingParameterFile.Behavior.Folder
        tiles = QgsProcessingParameterFile("TILES", "Terrain as a folder of tiles", folder, optional=True)
        units = QgsProcessingParameterEnum(
            "TERRAIN_UNITS", "Unit of the terrain's elevations", ["m", "ft"], optional=True, usesStaticStrings=True
        )
        return [
            layer("SENSORS", "Sensors", POINTS, required=True),
            layer("GATEWAYS", "Gateways", POINTS),
            Option(QgsProcessingParameterPoint("GATEWAY", "A gateway at this place", optional=True), "--gateway="),
            layer("CANDIDATES", "Sites where a relay may stand", POINTS),
            choice("RADIO", "Radio", "radio.preset", RADIOS),
            Option(QgsProcessingParameterRasterLayer("TERRAIN", "Terrain", optional=True), "--terrain="),
            layer("OBSTACLES", "Buildings that weaken a link", POLYGONS).advanced(),
            layer("ROADS", "Generate sites along", LINES).advanced(),
            layer("AREA", "Place relays only in", POLYGONS).advanced(),
            layer("GATEWAY_SITES", "Sites where a gateway may be chosen", POINTS).advanced(),
            number("GATEWAY_PRICE", "Price of a gateway", "gateways.price").advanced(),
            number("ROUTES", "Routes for each sensor (1 or 2)", "relays.routes", whole=True).advanced(),
            layer("MEASUREMENTS", "Measured links", TABLES).advanced(),
            layer("WOODS", "Woods", POLYGONS).advanced(),
            Option(tiles, "--terrain=").advanced(),
            Option(units, "").advanced(),
            Option(QgsProcessingParameterBoolean("COVERAGE", "Map the coverage", False), "--coverage"),
        ]

    def initAlgorithm(self, configuration: object = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputRasterLayer("COVERAGE_RASTER", "coverage"))

    def values(
        self,
        name: str,
        parameters: Parameters,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        folder: Path,
        design: Path,
    ) -> list[str]:
        """The terrain's unit is no argument of its own, but an option after the terrain's path."""
        found = [] if name == "TERRAIN_UNITS" else super().values(name, parameters, context, feedback, folder, design)
        units = self.parameterAsString(parameters, "TERRAIN_UNITS", context)
        return [f"{path}|units={units}" for path in found] if units and name in ("TERRAIN", "TILES") else found
