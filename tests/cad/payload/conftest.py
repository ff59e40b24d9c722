import cadquery as cq
import pytest


@pytest.fixture
def step(tmp_path):
    """Writes a shape or an assembly with CadQuery's own exporter, and gives the file."""

    def write(thing, name="part.step"):
        path = tmp_path / name
        thing.export(str(path)) if isinstance(thing, cq.Assembly) else thing.exportStep(str(path))
        return path

    return write


@pytest.fixture
def gripper(step):
    """A base of 40 × 20 × 10 mm on the origin, and two fingers of 5 × 4 × 30 mm that stand on it at x = 15."""
    finger = cq.Solid.makeBox(5, 4, 30, (-2.5, -2, 0))
    whole = cq.Assembly(name="gripper").add(cq.Solid.makeBox(40, 20, 10, (-20, -10, 0)), name="base")
    for number, y in enumerate((-6, 6), 1):
        whole.add(finger.copy(), name=f"finger {number}", loc=cq.Location((15, y, 10)))
    return step(whole, "gripper.step")
