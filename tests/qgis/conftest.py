"""Starts QGIS with an empty profile, and installs the plugin from its zip."""

import atexit
import os
import subprocess
import sys
import zipfile
from pathlib import Path
from unittest.mock import Mock

import pytest
import qgis.utils
from qgis.core import QgsApplication, QgsProject
from qgis.gui import QgisInterface, QgsLayerTreeView, QgsMapCanvas
from qgis.PyQt.QtWidgets import QMainWindow
from qgis.testing import start_app

# Printing the sheets of each pack would be slow. One test does.
os.environ["SPANWRIGHT_QGIS_PROCESS"] = ""
start_app()
# Processing's modules take the interface as they are imported.
qgis.utils.iface = Mock(QgisInterface)
qgis.utils.iface.mainWindow.return_value = QMainWindow()
qgis.utils.iface.mapCanvas.return_value = QgsMapCanvas()
qgis.utils.iface.layerTreeView.return_value = QgsLayerTreeView()
qgis.utils.iface.browserModel.return_value = None
qgis.utils.iface.activeLayer.return_value = None
sys.path.append(str(Path(QgsApplication.pkgDataPath(), "python", "plugins")))


@pytest.fixture(scope="session", autouse=True)
def plugins(tmp_path_factory):
    """The folder in which the plugin is installed."""
    from processing.core.Processing import Processing

    folder = tmp_path_factory.mktemp("plugins")
    subprocess.run([Path(__file__).parents[2] / "scripts" / "package-plugin", folder / "plugin.zip"], check=True)
    with zipfile.ZipFile(folder / "plugin.zip") as archive:
        archive.extractall(folder)
    Processing.initialize()
    sys.path.append(str(folder))
    qgis.utils.plugin_paths = [str(folder)]
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("spanwright") and qgis.utils.startPlugin("spanwright")
    yield folder
    assert qgis.utils.unloadPlugin("spanwright")


@pytest.fixture(autouse=True)
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


def pytest_sessionfinish(exitstatus):
    """Exits with pytest's status before QGIS 3.22 is torn down, which can hang or crash once dialogs have been open."""

    @atexit.register
    def leave():
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(int(exitstatus))
