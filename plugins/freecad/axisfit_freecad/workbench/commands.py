"""The workbench and its three commands."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtGui

from . import Problem

if TYPE_CHECKING:
    from collections.abc import Callable


def _icon(name: str) -> str:
    return str(Path(__file__).with_name("icons") / f"{name}.svg")


def _tell(title: str, text: str) -> None:
    box = QtGui.QMessageBox(FreeCADGui.getMainWindow())
    box.setWindowTitle(title)
    box.setTextFormat(QtCore.Qt.TextFormat.PlainText)
    box.setText(text)
    box.open()


def _insert() -> None:
    from .insert_dialog import InsertDialog

    InsertDialog()


def _check() -> None:
    from .check_dialog import CheckDialog
    from .selection import split, whole_of

    # Unresolved, a selection keeps its way down through containers and links.
    picks = FreeCADGui.Selection.getSelectionEx("", 0)
    paths = [pick.Object.getSubObjectList(name) for pick in picks for name in pick.SubElementNames or [""]]
    CheckDialog(*split([whole_of(path) for path in paths]))


def _export() -> None:
    from .bom import export_bom

    document = FreeCAD.ActiveDocument
    offered = str(Path(document.FileName).with_suffix(".csv")) if document.FileName else "bom.csv"
    name, _ = QtGui.QFileDialog.getSaveFileName(FreeCADGui.getMainWindow(), "Export BOM", offered, "CSV (*.csv)")
    if name:
        if not name.lower().endswith(".csv"):
            raise Problem(f"The name must end in .csv: {name}")
        _tell("Export BOM", export_bom(document, Path(name)))


class _Command:
    """FreeCAD finds these methods by their names."""

    def __init__(self, icon: str, title: str, tip: str, run: Callable[[], None]) -> None:
        self._resources = {"Pixmap": _icon(icon), "MenuText": title, "ToolTip": tip}
        self._run = run

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        return self._run is _insert or FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        try:
            self._run()
        except Problem as problem:
            _tell(self._resources["MenuText"], str(problem))


_COMMANDS: dict[str, Any] = {
    "Axisfit_Insert": _Command("insert", "Insert actuator", "Insert an actuator by its order code", _insert),
    "Axisfit_Check": _Command("check", "Check load", "Select an actuator and the bodies that it carries", _check),
    "Axisfit_Export": _Command("export", "Export BOM", "Write the actuators and their duties as CSV", _export),
}


class AxisfitWorkbench(FreeCADGui.Workbench):  # type: ignore[misc]
    MenuText = "Axisfit"
    ToolTip = "Linear actuators, kept within their catalogue limits"
    Icon = _icon("insert")

    def Initialize(self) -> None:
        for name, command in _COMMANDS.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("Axisfit", list(_COMMANDS))
        self.appendMenu("Axisfit", list(_COMMANDS))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def add_workbench() -> None:
    FreeCADGui.addWorkbench(AxisfitWorkbench())
