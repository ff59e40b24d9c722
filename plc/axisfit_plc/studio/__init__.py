"""Logix as Studio 5000 knows it: how tags are written and declared, ladder logic, and the L5X import."""
