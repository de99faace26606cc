"""A throwaway Home Assistant with the integration and emulated projectors."""
