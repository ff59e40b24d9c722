"""Calculation sheets for a design review, written by `axisfit report`."""

__all__: list[str] = []
