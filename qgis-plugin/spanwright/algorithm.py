"""What both algorithms share: from parameters to a command line, and from its design to outputs."""

import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterString,
)

from . import command, inputs, results
from .options import Option, choice, number

Parameters = dict[str, Any]

METHODS = ["auto", "dijkstra", "sph", "csph", "mstg", "fgw", "fgw-rooted", "max-sum"]
METHODS += ["pm", "psta", "gka", "rrpl", "osrp"]


class DesignAlgorithm(QgsProcessingAlgorithm):
    # The subcommand, the name of the result's group, and the layers that a model can go on with.
    job: str
    title: str
    layers: list[str]

    def own_options(self) -> list[Option]:
        raise NotImplementedError

    def name(self) -> str:
        return self.job

    def createInstance(self) -> "DesignAlgorithm":
        return type(self)()

    def initAlgorithm(self, _configuration: object = None) -> None:
        settings = QgsProcessingParameterFile("SETTINGS", "Settings file", extension="toml", optional=True)
        label = f"More settings, one KEY=VALUE on a line ('spanwright defaults {self.job}' lists them)"
        more = QgsProcessingParameterString("SET", label, multiLine=True, optional=True)
        local = QgsProcessingParameterBoolean("LOCAL", "Layers without a CRS are in plain metres", False)
        currency = QgsProcessingParameterString("CURRENCY", "Currency", optional=True)
        options = [
            *self.own_options(),
            choice("EFFORT", "Effort", "solver.effort", ["fast", "normal", "best"]),
            Option(currency, "--set=prices.currency=").advanced(),
            choice("UNITS", "Units of the bill and the pack", "output.units", ["metric", "imperial"]).advanced(),
            choice("METHOD", "Method", "solver.method", METHODS).advanced(),
            number("TIME_LIMIT", "Time limit in seconds", "solver.time_limit").advanced(),
            number("SEED", "Seed", "solver.seed", whole=True).advanced(),
            Option(settings, "--settings=").advanced(),
            Option(more, "--set=").advanced(),
            Option(local, "--crs=local").advanced(),
        ]
        self.prefixes = {option.definition.name(): option.prefix for option in options}
        for option in options:
            self.addParameter(option.definition)
        self.addParameter(QgsProcessingParameterBoolean("LOAD", "Add the design to the project", True))
        self.addParameter(QgsProcessingParameterFileDestination("OUTPUT", "Design", "GeoPackage (*.gpkg)"))
        for name in [*self.layers, "issues", "bom"]:
            self.addOutput(QgsProcessingOutputVectorLayer(name.upper(), name))
        self.addOutput(QgsProcessingOutputNumber("TOTAL_COST", "Total cost"))
        self.addOutput(QgsProcessingOutputNumber("GAP_PERCENT", "Certified gap (%)"))

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        design = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).resolve()
        if design.suffix.lower() != ".gpkg":
            raise QgsProcessingException(f"{design}: the design is a GeoPackage. End its name with .gpkg.")
        # QGIS has asked before replacing a file, where it asks at all.
        arguments = [command.find(), self.job, "--json", "--overwrite", f"--out={design}"]
        with tempfile.TemporaryDirectory(prefix="spanwright-") as folder:
            for name, prefix in self.prefixes.items():
                values = self.values(name, parameters, context, feedback, Path(folder), design)
                arguments += [prefix + value for value in values]
            feedback.setProgress(20)
            feedback.pushCommandInfo(" ".join(arguments))
            summary = command.run(arguments, Path(folder), feedback)
        feedback.setProgress(100)
        currency = f" {summary['currency']}" if summary.get("currency") else ""
        feedback.pushInfo(f"Total cost: {summary['cost']['total']:,.0f}{currency}. {summary.get('proof') or ''}")
        if summary.get("business"):
            feedback.pushInfo(f"NPV: {summary['business']['npv']:,.0f}{currency}")
        for status, count in (summary.get("premises") or summary.get("sensors") or {}).items():
            feedback.pushInfo(f"{status.replace('_', ' ').capitalize()}: {count}")
        sources = results.layers_in(design)
        for raster in (file for file in summary["files"] if file.endswith("_coverage.tif")):
            sources["coverage_raster"] = raster
        if self.parameterAsBoolean(parameters, "LOAD", context):
            results.load_on_completion(design, sources, self.title, context)
        layers = {name.upper(): source for name, source in sources.items()}
        figures = {"TOTAL_COST": summary["cost"]["total"], "GAP_PERCENT": summary.get("gap_percent")}
        pack = next((file for file in summary["files"] if file.endswith(".zip")), None)
        return {"OUTPUT": str(design), **layers, **figures, **({"PACK": pack} if pack else {})}

    def values(
        self,
        name: str,
        parameters: Parameters,
        context: QgsProcessingContext,
        feedback: QgsProcessingFeedback,
        folder: Path,
        design: Path,
    ) -> list[str]:
        """A parameter as the command takes it; nothing if it is unset."""
        definition = self.parameterDefinition(name)
        kind, value = definition.type(), parameters.get(name)
        if kind == "boolean":
            return [""] if self.parameterAsBoolean(parameters, name, context) else []
        if kind in ("source", "raster") and inputs.file_of(definition, value, context) == design:
            raise QgsProcessingException(f"{design}: it is an input, which is never replaced. Choose another name.")
        if kind == "source":
            source = self.parameterAsSource(parameters, name, context)
            if source is None and value:
                raise QgsProcessingException(self.invalidSourceError(parameters, name))
            if source is None:
                return []
            feedback.setProgressText(f"Reading {source.sourceName()}")
            copy = f"{name.lower()}.gpkg"
            inputs.save(source, folder / copy, context, feedback)
            feedback.pushInfo(f"In the messages below, {copy} is the layer {source.sourceName()}.")
            return [copy]
        if kind == "raster":
            raster = self.parameterAsRasterLayer(parameters, name, context)
            return [str(inputs.file_of(definition, value, context) or raster.source())] if raster else []
        if kind == "point":
            if not value:
                return []
            local = self.parameterAsBoolean(parameters, "LOCAL", context)
            crs = QgsCoordinateReferenceSystem() if local else QgsCoordinateReferenceSystem("EPSG:4326")
            point = self.parameterAsPoint(parameters, name, context, crs)
            return [f"{point.x()},{point.y()}"]
        if kind == "fileDestination":
            return [str(Path(self.parameterAsFileOutput(parameters, name, context)).absolute())] if value else []
        text = self.parameterAsString(parameters, name, context)
        if kind == "file":
            return [str(Path(text).absolute())] if text else []
        return [line for line in text.splitlines() if line.strip()]
