"""Ask for what the model cannot tell, and show the verdict."""

from __future__ import annotations

from html import escape
from typing import Any

import FreeCAD
from PySide import QtGui

from .dialog import Dialog, plain_label
from .load import Inputs, check_load, first_inputs, has_table
from .running import ask

#: The title of each field, and the hint that stands in it while it is empty.
_SLIDE = {"speed": ("Speed, mm/s", "average over the stroke"), "pressure": ("Pressure, MPa", "optional")}
_BELT = {"speed": ("Speed, mm/s", "top speed"), "acceleration": ("Acceleration, m/s²", "")}
_EITHER = {"force": ("Outside force, N", "optional"), "temperature": ("Temperature, °C", "optional")}
_COLOURS = {"pass": "#2e9447", "unverified": "#c27c00", "fail": "#d93025"}


class CheckDialog(Dialog):
    def __init__(self, actuator: Any, bodies: list[Any]) -> None:
        first, slide = first_inputs(actuator, bodies), has_table(actuator)
        super().__init__(f"Check load: {actuator.Label}", "Check", self._check)
        self._actuator, self._bodies = actuator, bodies
        self.material = self._choice("Material", {})
        self.material.setEditable(True)
        self.material.setEditText(first.material)
        self.material.editTextChanged.connect(lambda _: self._forget())
        self.weights = self._weights(first)
        self.duty = {
            name: self._line(self.form, title, hint, first.duty.get(name, ""))
            for name, (title, hint) in {**(_SLIDE if slide else _BELT), **_EITHER}.items()
        }
        mounts = {"table": "the table", "plate": "the end plate"} if slide else {"plate": "the end cap"}
        self.mount = self._choice("Fixed to", mounts, first.mount)
        self.up = self._choice("Up is the document's", {axis: f"{axis.upper()} axis" for axis in "zyx"}, first.up)

        self.report, self.others = QtGui.QTextBrowser(), QtGui.QComboBox()
        self.use = QtGui.QPushButton("Use this model")
        self.use.setAutoDefault(False)
        self.use.clicked.connect(lambda: self._use())
        offer = QtGui.QHBoxLayout()
        offer.addWidget(QtGui.QLabel("Would pass"))
        offer.addWidget(self.others, 1)
        offer.addWidget(self.use)
        self.column.insertWidget(1, self.report, 1)
        self.column.insertLayout(2, offer)
        self._forget()
        FreeCAD.addDocumentObserver(self)
        self.window.finished.connect(lambda _: FreeCAD.removeDocumentObserver(self))
        self.window.resize(560, min(760, QtGui.QApplication.primaryScreen().availableGeometry().height() - 60))
        self.window.show()
        self.run("Reading the materials", ask("payload", "--materials", "--json"), self._show_materials)

    def _line(self, form: Any, title: str, hint: str, text: str) -> Any:
        line = QtGui.QLineEdit(text)
        line.setPlaceholderText(hint)
        line.textChanged.connect(lambda _: self._forget())
        label = plain_label(title)
        label.setWordWrap(False)
        form.addRow(label, line)
        return line

    def _choice(self, title: str, texts: dict[str, str], chosen: str = "") -> Any:
        box = QtGui.QComboBox()
        for value, text in texts.items():
            box.addItem(text, value)
        box.setCurrentIndex(box.findData(chosen))
        box.currentIndexChanged.connect(lambda _: self._forget())
        self.form.addRow(title, box)
        return box

    def _weights(self, first: Inputs) -> dict[str, Any]:
        inner, area = QtGui.QWidget(), QtGui.QScrollArea()
        form, hint = QtGui.QFormLayout(inner), "as above, or such as steel or 120g"
        lines = {
            body.Name: self._line(form, f"{number} {body.Label[:30]}", hint, first.weights.get(body.Name, ""))
            for number, body in enumerate(self._bodies, 1)
        }
        area.setWidget(inner)
        area.setWidgetResizable(True)
        area.setFixedHeight(min(inner.sizeHint().height() + 4, 150))
        self.form.addRow("Bodies", area)
        return lines

    def _show_materials(self, listing: dict[str, Any]) -> None:
        typed = self.material.currentText()
        self.material.addItems(["", *listing["materials"]])
        self.material.setEditText(typed)

    def _forget(self) -> None:
        """A verdict never stands beside inputs that it was not given for."""
        if self.material.count():
            self.stop()
        self.report.clear()
        self.others.clear()
        self.use.setEnabled(False)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        """FreeCAD calls this. Nor does a verdict stand beside a model that has changed."""
        if name in ("Shape", "Placement") and not self.report.document().isEmpty():
            self._forget()

    def _check(self) -> None:
        def typed(lines: dict[str, Any]) -> dict[str, str]:
            return {name: line.text().strip() for name, line in lines.items()}

        material = self.material.currentText().strip()
        inputs = Inputs(
            self.mount.currentData(), material, typed(self.weights), typed(self.duty), self.up.currentData()
        )
        self._forget()
        self.run("Checking", check_load(self._actuator, self._bodies, inputs), self._show)

    def _show(self, outcome: tuple[dict[str, Any], list[dict[str, Any]]]) -> None:
        result, others = outcome
        self.report.setHtml(_html(result))
        for other in others:
            text = f"{other['code']}: {other['utilisation']:.0%} used, stroke {other['stroke']} mm"
            self.others.addItem(text, other["code"])
        self.use.setEnabled(bool(others))

    def _use(self) -> None:
        code = self.others.currentData()
        self._forget()
        self._actuator.Document.openTransaction("Use another model")
        self._actuator.Code = code
        self._actuator.Document.commitTransaction()
        self.status.setText(f"Changing to {code}, which mounts differently. Look at the fit, then check again.")


def _number(value: float | None) -> str:
    return "∞" if value is None else f"{float(f'{value:.4g}'):g}"


def _marked(verdict: str, text: str) -> str:
    return f'<b style="color: {_COLOURS[verdict]}">{escape(text)}</b>'


def _html(result: dict[str, Any]) -> str:
    rows = [
        (
            escape(check["name"].replace("_", " ")),
            _number(check["value"]),
            "min " * check["lower"] + _number(check["limit"]),
            escape(check["unit"]),
            _marked(check["verdict"], check["verdict"]),
        )
        for check in result["checks"]
    ]
    table = "".join(
        f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in [("check", "value", "limit", "", ""), *rows]
    )
    headline = _marked(result["verdict"], f"{result['code']}: {result['verdict'].upper()}")
    html = f"<h3>{headline}, governed by {escape(result['governing'].replace('_', ' '))}</h3>"
    # A doubt about the placement is a doubt about the verdict, so it stands beside it.
    html += "".join(f"<p>{_marked('unverified', each)}</p>" for each in result["assumptions"] if "CHECK THE" in each)
    html += f'<table width="100%">{table}</table>'
    for title, lines in (("Depends on a missing figure", result["missing"]), ("Assumed", result["assumptions"])):
        if lines:
            html += f"<p><b>{title}</b>{''.join(f'<br>- {escape(line)}' for line in lines)}</p>"
    return html
