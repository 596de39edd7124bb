"""Check a design."""

from typing import Any

from qgis.core import QgsProcessingOutputNumber

from .algorithm import CommandAlgorithm, further_files, setting_options
from .fibre import DesignFibreNetwork
from .options import Option, file, stored_design, switch
from .report import Summary


class CheckDesign(CommandAlgorithm):
    job = "check"
    layers = ["violations", *DesignFibreNetwork.layers, "nodes", "links", "backup_links", "deleted_sites"]
    offers_base_map = True

    def displayName(self) -> str:
        return "Check a design"

    def tags(self) -> list[str]:
        return ["ftth", "wsn", "verify", "validate", "edit", "bill"]

    def shortHelpString(self) -> str:
        return (
            "Takes a fibre or sensor design as it now stands, with whatever you have moved, redrawn, resized, added "
            "or deleted, and works out its lengths, fibres, losses and bill again. Save your edits first, and choose "
            "any one of the design's layers. Its file is not changed.\n"
            "Each broken rule is in the log, and at its place in the layer 'violations'. The rules and prices are "
            "those that the design was made with, unless you give others."
        )

    def options(self) -> list[Option]:
        return [
            stored_design("DESIGN", "Any layer of the design", "", required=True),
            switch("NEW_WORK", "Bill only what is not built yet"),
            file("PRICE_BOOK", "Price book", "Spreadsheets (*.xlsx *.csv);;All files (*.*)").advanced(),
            *further_files(),
            *(option.advanced() for option in setting_options("spanwright defaults")),
        ]

    def initAlgorithm(self, configuration: object = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputNumber("VIOLATION_COUNT", "Number of broken rules"))

    def figures(self, summary: Summary) -> dict[str, Any]:
        return {**super().figures(summary), "VIOLATION_COUNT": len(summary["violations"])}
