"""Parametric CAD models, in which every dimension carries its origin.

>>> import axisfit_cad
>>> model = axisfit_cad.describe("SD12-30", position=30)
>>> model.frames["table"].point, model.frames["table"].origin
((30.0, 0.0, 20.8), 'estimated')

`export("SD12-30", "slide.step")` writes a file, and `assembly("SD12-30")` gives CadQuery's objects. `weigh` measures
a user's own STEP file. Only those three load CadQuery. The names in `__all__` are public; every module is private.
"""

from axisfit_cad.describing import describe
from axisfit_cad.exporting import assembly, export
from axisfit_cad.model import Model
from axisfit_cad.payload.placing import Placement
from axisfit_cad.payload.weighing import Payload, weigh

__all__ = ["Model", "Payload", "Placement", "assembly", "describe", "export", "weigh"]
