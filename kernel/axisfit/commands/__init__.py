"""The commands of the kernel: each is a thin skin on the library."""
