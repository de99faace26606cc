"""Fixtures for the checks of texts and icons."""

from dataclasses import replace

import pytest

from custom_components.projector_control.client import BRANDS


@pytest.fixture(autouse=True)
def whole_profiles(monkeypatch):
    """Every row needs its texts, so no profile is narrowed to one unit here."""
    for brand in BRANDS.values():
        for name, profile in brand.profiles.items():
            monkeypatch.setitem(brand.profiles, name, replace(profile, tailor=None))
