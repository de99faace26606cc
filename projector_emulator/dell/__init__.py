"""Emulated Dell projectors. `tables` lists the commands, and `unit` has all else."""
