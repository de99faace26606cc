"""What each setting means and what its maker calls it, from the files beside this."""

from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
import tomllib
from typing import Any, Self

FOLDER = Path(__file__).parent


def read(name: str) -> dict[str, Any]:
    """Return one file's tables. A brand need not have a file."""
    path = FOLDER / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8")) if path.exists() else {}


def _look_up(key: str, *tables: Mapping[str, str]) -> str:
    """Return the text for the key itself, or else for the first pattern that fits."""
    entries = [entry for table in tables for entry in table.items()]
    exact = (text for name, text in entries if name == key)
    fitting = (text for name, text in entries if fnmatchcase(key, name))
    return next(exact, None) or next(fitting, "")


@dataclass(frozen=True)
class Glossary:
    """One brand's explanations, in front of the common ones."""

    own: Mapping[str, Any]
    common: Mapping[str, Any]

    @classmethod
    def of(cls, brand: str) -> Self:
        """Load the glossary for a brand's slug."""
        return cls(read(brand), read("common"))

    def meaning(self, key: str) -> str:
        """Return what the setting does, or "" if no file says."""
        return _look_up(key, self.own.get("meanings", {}), self.common["meanings"])

    def menu_name(self, key: str) -> str:
        """Return the maker's name for the setting, or "" if it is like ours."""
        return _look_up(key, self.own.get("menu", {}))

    def option_names(self, key: str) -> Mapping[str, str]:
        """Return the maker's names for those options that we name otherwise."""
        names: Mapping[str, str] = self.own.get("options", {}).get(key, {})
        return names
