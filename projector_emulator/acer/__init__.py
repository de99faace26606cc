"""Emulated Acer projectors, which have only a serial port."""
