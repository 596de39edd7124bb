"""The Processing provider, and its one setting."""

from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .check import CheckDesign
from .fibre import DesignFibreNetwork
from .locate import SETTING
from .relays import PlaceRelays


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "spanwright"

    def name(self) -> str:
        return "Spanwright"

    def svgIconPath(self) -> str:
        return str(Path(__file__).with_name("icon.svg"))

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = self.icon()
        description = "The spanwright command (empty: look on PATH and in the usual folders)"
        ProcessingConfig.addSetting(Setting(self.name(), SETTING, description, "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(SETTING)

    def loadAlgorithms(self) -> None:
        self.addAlgorithm(DesignFibreNetwork())
        self.addAlgorithm(PlaceRelays())
        self.addAlgorithm(CheckDesign())
