"""Place relays."""

from qgis.core import QgsProcessingParameterPoint, QgsProcessingParameterRasterLayer

from .algorithm import DesignAlgorithm
from .options import LINES, POINTS, POLYGONS, Option, choice, layer


class PlaceRelays(DesignAlgorithm):
    job = "wsn"
    title = "Sensor network"
    layers = ["nodes", "links"]

    def displayName(self) -> str:
        return "Place relays"

    def tags(self) -> list[str]:
        return ["wsn", "wireless", "sensor", "radio", "lora", "steiner"]

    def shortHelpString(self) -> str:
        return (
            "Chooses relays so that every sensor reaches a gateway over reliable links, at the least cost. Give the "
            "gateways as a layer or click one on the map. Without candidate sites, they are generated on a grid or "
            "along the roads.\nEach sensor comes out with a status and a reason, and each link with its outage."
        )

    def own_options(self) -> list[Option]:
        return [
            layer("SENSORS", "Sensors", POINTS, required=True),
            layer("GATEWAYS", "Gateways", POINTS),
            Option(QgsProcessingParameterPoint("GATEWAY", "A gateway at this place", optional=True), "--gateway="),
            layer("CANDIDATES", "Sites where a relay may stand", POINTS),
            choice("RADIO", "Radio", "radio.preset", ["802.15.4", "802.15.4-indoor", "lora", "paper"]),
            Option(QgsProcessingParameterRasterLayer("TERRAIN", "Terrain", optional=True), "--terrain="),
            layer("OBSTACLES", "Buildings that weaken a link", POLYGONS).advanced(),
            layer("ROADS", "Generate sites along", LINES).advanced(),
            layer("AREA", "Place relays only in", POLYGONS).advanced(),
        ]
