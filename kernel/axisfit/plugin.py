"""What a plug-in command may rely on. See docs/architecture.md."""

from axisfit.arguments import add_duty_flags, catalog_from, duty_from, exit_status
from axisfit.files import write_output

__all__ = ["add_duty_flags", "catalog_from", "duty_from", "exit_status", "write_output"]
