"""The catalogue data, its loader and order codes. Users reach it through `axisfit`."""

__all__: list[str] = []
