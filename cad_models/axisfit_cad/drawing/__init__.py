"""A drawing with three views, the main dimensions and the table of origins, as SVG or DXF."""
