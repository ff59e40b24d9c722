"""The mass and centre of gravity of a user's STEP file, and the duty that they put on each model."""
