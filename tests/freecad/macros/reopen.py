"""Open the machine, and change it. `found` is given by the test."""

import FreeCAD

found = globals()["found"]
document = FreeCAD.openDocument("machine.FCStd")
document.recompute()
(pick,) = document.getObjectsByLabel("取料")
found["opened"] = [pick.Code, pick.Position.Value, pick.Shape.Volume, pick.Shape.BoundBox.XMax, pick.State]
pick.Position, pick.Code = 5, "SD12-20"
document.recompute()
found["changed"] = [pick.Code, pick.Position.Value, pick.Shape.Volume, pick.Shape.BoundBox.XMax, pick.State]
