"""The dialog, batch mode, the model builder and qgis_process."""

import json
import os
import shutil
import subprocess
import time

import processing
from processing.gui.AlgorithmDialog import AlgorithmDialog
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from pytest import approx
from qgis.core import (
    QgsApplication,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelOutput,
)
from qgis.core import QgsProcessingModelChildParameterSource as Source
from qgis.PyQt.QtTest import QSignalSpy, QTest
from support import KOTKA, groups, values, village, village_cost


def algorithm():
    return QgsApplication.processingRegistry().createAlgorithmById("spanwright:ftth")


def total_cost(group):
    (bill,) = [node.layer() for node in group.findLayers() if node.name() == "bom"]
    return sum(row["cost"] for row in bill.getFeatures())


def test_the_dialog_runs_in_the_background_and_loads_a_group():
    layers = village()
    dialog = AlgorithmDialog(algorithm())
    dialog.setParameters({name: layer.id() for name, layer in layers.items()})
    finished = QSignalSpy(dialog.algorithmFinished)
    dialog.runAlgorithm()
    assert finished.wait(120_000) and finished[0][0]
    assert [total_cost(group) for group in groups()] == approx([village_cost()], abs=1)


def test_each_row_of_a_batch_gets_its_own_group(tmp_path):
    layers = village()
    dialog = BatchAlgorithmDialog(algorithm())
    panel, context = dialog.mainWidget(), processing.tools.dataobjects.createContext()
    panel.addRow()
    for row, price in enumerate([10, 90]):
        for name, value in {**{name: layer.id() for name, layer in layers.items()}, "TRENCH_PRICE": price}.items():
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(value, context)
        output = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
        output.setValue(str(tmp_path / f"at {price}.gpkg"))
    # Newer QGIS runs the rows in the background, and then deletes a dialog that is not shown.
    dialog.show()
    dialog.runAlgorithm()
    deadline = time.monotonic() + 120
    while not dialog.runButton().isEnabled() and time.monotonic() < deadline:
        QTest.qWait(50)
    costs = {group.name(): total_cost(group) for group in groups()}
    assert costs == approx({"Fibre network: at 10": village_cost(10), "Fibre network: at 90": village_cost(90)}, abs=1)


def test_a_model_feeds_the_design_and_goes_on_with_its_trenches():
    def step(name, algorithm_id, **sources):
        child = QgsProcessingModelChildAlgorithm(algorithm_id)
        child.setChildId(name)
        for parameter, source in sources.items():
            child.addParameterSources(parameter, [source])
        return child

    given = {name: Source.fromStaticValue(layer.id()) for name, layer in village().items()}
    blocks = step("blocks", "native:extractbyexpression", INPUT=given["BUILDINGS"])
    blocks.addParameterSources("EXPRESSION", [Source.fromStaticValue("asunnot = 4")])
    design = step("design", "spanwright:ftth", **{**given, "BUILDINGS": Source.fromChildOutput("blocks", "OUTPUT")})
    merged = step("merged", "native:dissolve", INPUT=Source.fromChildOutput("design", "TRENCHES"))
    output = QgsProcessingModelOutput("route")
    output.setChildOutputName("OUTPUT")
    merged.setModelOutputs({"route": output})
    model = QgsProcessingModelAlgorithm("blocks only")
    for child in [blocks, design, merged]:
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    (destination,) = [definition.name() for definition in model.destinationParameterDefinitions()]
    route = processing.run(model, {destination: "memory:"})[destination]
    assert [line.geometry().length() for line in route.getFeatures()] == approx([200], abs=0.01)


def test_qgis_process_runs_both_algorithms(plugins, tmp_path):
    # Debian's wrapper passes an option that its QGIS lacks.
    program = shutil.which("qgis_process.bin", path=f"{QgsApplication.prefixPath()}/bin") or "qgis_process"
    environment = {**os.environ, "QGIS_PLUGINPATH": str(plugins), "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path)}

    def qgis_process(*arguments):
        return subprocess.check_output([program, *arguments], env=environment, cwd=tmp_path)

    def design(job, **parameters):
        assignments = [f"{name}={value}" for name, value in parameters.items()]
        return json.loads(qgis_process("run", f"spanwright:{job}", "--json", "--", *assignments))["results"]

    qgis_process("plugins", "enable", "spanwright")
    fibre = design("ftth", **KOTKA, METHOD="csph", EFFORT="fast", OUTPUT="fibre.gpkg")
    assert len(values(f"{tmp_path}/fibre.gpkg|layername=premises", "id")) == 2219
    assert sum(values(fibre["BOM"], "cost")) == approx(fibre["TOTAL_COST"])
    radio = design("wsn", SENSORS=KOTKA["HUBS"], GATEWAY="26.95,60.53 [EPSG:4326]", EFFORT="fast", OUTPUT="radio.gpkg")
    assert set(values(radio["NODES"], "role")) == {"sensor", "relay", "gateway"}
