"""A projector that leaves the line while it is off.

`waking` brings it back, by its socket or a wake signal. `socket_timer` switches that
socket off after standby. `standby` raises a repair where nothing can wake it.
"""
