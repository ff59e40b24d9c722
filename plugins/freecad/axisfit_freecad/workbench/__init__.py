"""What runs inside FreeCAD. It is copied there as `axisfit_workbench`, and calls axisfit as a program.

FreeCAD has a Python of its own, 3.8 in 0.20 for Windows. So nothing here imports axisfit or needs a later Python.
"""

#: The version of the settings, and of what an actuator keeps in a user's document.
FORMAT = 1
SETTINGS = "settings.json"


class Problem(Exception):
    """Something that the user can mend. The message is meant for them."""
