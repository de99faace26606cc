"""The translations, for a text that the frontend cannot put together by itself."""

from homeassistant.core import HomeAssistant
from homeassistant.helpers.translation import async_get_translations

from ..const import DOMAIN


async def async_texts(hass: HomeAssistant, path: str) -> dict[str, str]:
    """Return the texts below a path such as `config.error`, in the home's language."""
    category = path.partition(".")[0]
    texts = await async_get_translations(hass, hass.config.language, category, [DOMAIN])
    prefix = f"component.{DOMAIN}.{path}."
    return {
        key.removeprefix(prefix): text
        for key, text in texts.items()
        if key.startswith(prefix)
    }
