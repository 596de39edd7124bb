"""Design fibre network."""

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterFileDestination, QgsProcessingParameterPoint

from .algorithm import DesignAlgorithm
from .options import LINES, POINTS, POLYGONS, Option, choice, column, layer, number

RULES = ["buried-pon", "aerial-pon", "point-to-point"]


class DesignFibreNetwork(DesignAlgorithm):
    job = "ftth"
    title = "Fibre network"
    layers = [
        *("hubs", "trenches", "drops", "premises", "cabinets", "cables", "cabinet_areas"),
        *("terminals", "closures", "chambers", "splitters", "connections"),
        *("permits", "areas", "cash_flow"),
    ]

    def displayName(self) -> str:
        return "Design fibre network"

    def tags(self) -> list[str]:
        return ["ftth", "fiber", "pon", "trench", "steiner"]

    def shortHelpString(self) -> str:
        return (
            "Lays trenches along the roads and drops to the buildings, so that every home reaches a hub at the least "
            "cost. Give the hubs as a layer or click one on the map; with neither, a site is proposed.\n"
            "Each building comes out with a status and a reason. The hidden layer 'issues' shows where the input was "
            "faulty. The default prices are examples, so enter your own."
        )

    def own_options(self) -> list[Option]:
        label = "Rules to start from"
        pack = QgsProcessingParameterFileDestination("PACK", "Construction pack", "Zip (*.zip)", None, True, False)
        return [
            layer("ROADS", "Roads", LINES, required=True),
            layer("BUILDINGS", "Buildings or addresses", POLYGONS, POINTS, required=True),
            layer("HUBS", "Hubs", POINTS, POLYGONS),
            Option(QgsProcessingParameterPoint("HUB", "A hub at this place", optional=True), "--hub="),
            column("HOMES", "Homes in each building", "columns.homes", of="BUILDINGS"),
            Option(
                QgsProcessingParameterEnum("RULES", label, RULES, optional=True, usesStaticStrings=True), "--rules="
            ),
            choice("ARCHITECTURE", "Architecture", "architecture", ["p2p", "pon"]),
            choice("SIDES", "Trenches along the centre line or on both sides", "streets.sides", ["centre", "both"]),
            number("TRENCH_PRICE", "Price of a metre of trench", "prices.trench_per_m"),
            number("DROP_PRICE", "Price of a metre of drop", "prices.drop_per_m"),
            number("REVENUE", "Revenue of a home (unset: connect all)", "revenue.per_home"),
            number("MONTHLY_REVENUE", "Revenue a month, for a business case", "business.monthly_revenue"),
            number("PHASES", "Number of phases", "phases.count", whole=True),
            Option(pack, "--out="),
            layer("ADDRESSES", "Addresses that give the footprints their homes", POINTS).advanced(),
            number(
                "STREET_CROSSING_PRICE", "Price of a metre under a street", "prices.street_crossing_per_m"
            ).advanced(),
            layer("DUCTS", "Existing ducts", LINES).advanced(),
            layer("POLES", "Existing poles", POINTS).advanced(),
            layer("CABINETS", "Existing cabinets", POINTS).advanced(),
            layer("CHAMBERS", "Existing chambers", POINTS).advanced(),
            choice(
                "DUCT_ACCESS", "Where ducts are entered", "streets.duct_access", ["anywhere", "chambers"]
            ).advanced(),
            number("TERMINAL_SPLIT", "Part of the split in the terminals", "pon.terminal_split", whole=True).advanced(),
            layer("BARRIERS", "Lines not to cross, or areas not to dig", LINES, POLYGONS).advanced(),
            layer("AREA", "Connect only the buildings in", POLYGONS).advanced(),
        ]
