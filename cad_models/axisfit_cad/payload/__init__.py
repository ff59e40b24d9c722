"""The mass and centre of gravity of a user's STEP file, and the duty that they put on each model.

Importing this package does not load CadQuery. The names in `__all__` are public; every module is private.
"""

from axisfit_cad.payload.placing import Placement
from axisfit_cad.payload.weighing import Payload, weigh

__all__ = ["Payload", "Placement", "weigh"]
