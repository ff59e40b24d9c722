"""The tour that `axisfit demo` runs. It has no public names."""

__all__: list[str] = []
