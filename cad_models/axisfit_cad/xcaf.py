"""An assembly as the document that OpenCASCADE's STEP and glTF writers take."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from OCP.Message import Message
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from axisfit_cad.solids import Body


def empty_document() -> TDocStd_Document:
    """In millimetres, into which a reader converts whatever it reads."""
    made = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(made, 0.001)
    return made


def document(name: str, bodies: Sequence[Body]) -> TDocStd_Document:
    made = empty_document()
    shapes, colours = XCAFDoc_DocumentTool.ShapeTool_s(made.Main()), XCAFDoc_DocumentTool.ColorTool_s(made.Main())
    root = shapes.NewShape()
    _name(root, name)
    for body in bodies:
        label = shapes.NewShape()
        shapes.SetShape(label, body.solid.wrapped)
        _name(label, body.name)
        colours.SetColor(label, body.colour.wrapped, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
        _name(shapes.AddComponent(root, label, body.location.wrapped), body.name)
    shapes.UpdateAssemblies()
    return made


@contextmanager
def quiet() -> Iterator[None]:
    """OpenCASCADE reports its progress and its failures on standard output, where it would spoil --json."""
    messenger = Message.DefaultMessenger_s()
    printers = list(messenger.Printers())
    for printer in printers:
        messenger.RemovePrinter(printer)
    try:
        yield
    finally:
        for printer in printers:
            messenger.AddPrinter(printer)


def _name(label: TDF_Label, name: str) -> None:
    # Without the second argument, UTF-8 is taken for Latin-1 and ends up encoded twice.
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
