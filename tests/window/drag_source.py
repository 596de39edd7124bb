"""Stands in for a file manager: a small window from which the files named as arguments can be dragged."""

import sys

from PyQt5.QtCore import QMimeData, Qt, QUrl
from PyQt5.QtGui import QDrag
from PyQt5.QtWidgets import QApplication, QWidget


class Source(QWidget):
    def mousePressEvent(self, event):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(path) for path in sys.argv[1:]])
        drag = QDrag(self)
        drag.setMimeData(data)
        drag.exec(Qt.CopyAction)


application = QApplication(["drag_source", "-platform", "xcb"])
source = Source(windowTitle="Drag source")
source.setGeometry(1400, 850, 60, 60)
source.show()
application.exec()
