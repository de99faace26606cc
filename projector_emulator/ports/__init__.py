"""The ways to reach a unit: a TCP port on loopback, and a pseudo-terminal."""
