"""The FreeCAD workbench, and the command that installs it. Nothing here is public but the command."""

__all__: list[str] = []
