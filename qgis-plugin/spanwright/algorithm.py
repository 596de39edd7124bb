"""What both algorithms share: from parameters to a command line, and from its design to outputs."""

import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from . import command, inputs, locate, results, values
from .call import Call, Parameters, is_given
from .enums import INTEGER
from .options import Option, choice, destination, file, number, switch, text

METHODS = ["auto", "dijkstra", "sph", "csph", "mstg", "fgw", "fgw-rooted", "max-sum"]
METHODS += ["pm", "psta", "gka", "rrpl", "osrp"]
TOML = "Settings (*.toml *.TOML)"
EXPORTS = "Workbook (*.xlsx);;Report (*.html);;Drawing (*.dxf);;KML (*.kml);;Bill of materials (*.csv)"


class DesignAlgorithm(QgsProcessingAlgorithm):
    # The subcommand, the name of the result's group, and the layers that a model can go on with.
    job: str
    title: str
    layers: list[str]
    # Two parameters that give the same thing.
    alternatives: tuple[str, str]

    def own_options(self) -> list[Option]:
        raise NotImplementedError

    def name(self) -> str:
        return self.job

    def createInstance(self) -> "DesignAlgorithm":
        return type(self)()

    def common_options(self) -> list[Option]:
        currency = QgsProcessingParameterString("CURRENCY", "Currency", optional=True)
        threads = QgsProcessingParameterNumber("THREADS", "Threads (unset: all)", INTEGER, optional=True, minValue=0)
        crs = QgsProcessingParameterCrs("OUT_CRS", "CRS of the design", optional=True)
        advanced = [
            file("FROM", "An earlier design, to change little", "GeoPackage (*.gpkg *.GPKG)"),
            Option(currency, "--set=prices.currency="),
            choice("UNITS", "Units of the bill and the pack", "output.units", ["metric", "imperial"]),
            choice("METHOD", "Method", "solver.method", METHODS),
            switch("POLISH", "Try to make the method's network cheaper afterwards"),
            number("TIME_LIMIT", "Time limit in seconds", "solver.time_limit"),
            number("SEED", "Seed", "solver.seed", whole=True),
            Option(threads, "--threads="),
            file("RULES_FILE", "Rules of your own to start from", TOML, "--rules="),
            file("SETTINGS", "Settings file", TOML),
            text("SET", f"More settings, one KEY=VALUE on a line ('spanwright defaults {self.job}' lists them)"),
            switch("LOCAL", "Layers without a CRS are in plain metres", "--crs=local"),
            Option(crs, "--out-crs=", values.crs),
            destination("GRAPH", "The graph, for other solvers", "SteinLib (*.stp)", "--write-graph="),
        ]
        return [
            choice("EFFORT", "Effort", "solver.effort", ["fast", "normal", "best"]),
            destination("PACK", "Construction pack", "Zip (*.zip)"),
            destination("EXPORT", "The design in another format", EXPORTS),
            *(option.advanced() for option in advanced),
        ]

    def initAlgorithm(self, _configuration: object = None) -> None:
        options = [*self.own_options(), *self.common_options()]
        self.arguments = {option.definition.name(): (option.prefix, option.read) for option in options}
        for option in options:
            self.addParameter(option.definition)
        self.addParameter(QgsProcessingParameterBoolean("LOAD", "Add the design to the project", True))
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Design", "GeoPackage (*.gpkg)"))
        for name in [*self.layers, "issues", "bom"]:
            self.addOutput(QgsProcessingOutputVectorLayer(name.upper(), name))
        self.addOutput(QgsProcessingOutputNumber("TOTAL_COST", "Total cost"))
        self.addOutput(QgsProcessingOutputNumber("GAP_PERCENT", "Proved gap (%)"))

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> tuple[bool, str]:
        if all(is_given(parameters, name) for name in self.alternatives):
            first, second = (self.parameterDefinition(name).description() for name in self.alternatives)
            return False, f"Both '{first}' and '{second}' are given. Clear one of them."
        is_valid, message = super().checkParameterValues(parameters, context)
        return is_valid, message

    def loads_base_map(self, _call: Call) -> bool:
        return False

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        design = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).resolve()
        if design.suffix.lower() != ".gpkg":
            raise QgsProcessingException(f"{design}: the design is a GeoPackage. End its name with .gpkg.")
        # QGIS has asked before replacing a file, where it asks at all.
        arguments = [locate.find(), self.job, "--json", "--overwrite", f"--out={design}"]
        with tempfile.TemporaryDirectory(prefix="spanwright-") as folder:
            call = Call(self, parameters, context, feedback, Path(folder), design)
            for name, (prefix, read) in self.arguments.items():
                arguments += [prefix + value for value in read(call, name)]
            inputs.check_not_replaced(call)
            feedback.setProgress(20)
            feedback.pushCommandInfo(" ".join(arguments))
            summary = command.run(arguments, call.folder, feedback)
        feedback.setProgress(100)
        report(summary, feedback)
        sources = results.layers_in(design, summary["files"])
        if call.is_on("LOAD"):
            loaded = sources if self.loads_base_map(call) else results.without_base_map(sources)
            results.load_on_completion(design, loaded, self.title, context)
        layers = {name.upper(): source for name, source in sources.items()}
        figures = {"TOTAL_COST": summary["cost"]["total"], "GAP_PERCENT": summary.get("gap_percent")}
        return {"OUTPUT": str(design), **layers, **figures, **call.files}


def report(summary: dict[str, Any], feedback: QgsProcessingFeedback) -> None:
    currency = f" {summary['currency']}" if summary.get("currency") else ""
    feedback.pushInfo(f"Total cost: {summary['cost']['total']:,.0f}{currency}. {summary.get('proof') or ''}")
    if summary.get("business"):
        feedback.pushInfo(f"NPV: {summary['business']['npv']:,.0f}{currency}")
    for status, count in (summary.get("premises") or summary.get("sensors") or {}).items():
        feedback.pushInfo(f"{status.replace('_', ' ').capitalize()}: {count}")
