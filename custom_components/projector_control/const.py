"""Names that are stored in config entries."""

from typing import Final

DOMAIN: Final = "projector_control"

CONF_BAUDRATE: Final = "baudrate"
CONF_TEXT_FORM: Final = "text_form"

CONF_CHOICES: Final = "choices"
CONF_CODE_NAMES: Final = "code_names"
CONF_CODES: Final = "codes"
CONF_COMMANDS: Final = "commands"
CONF_COMMAND_GAP: Final = "command_gap"
CONF_COOL_DOWN_WAIT: Final = "cool_down_wait"
CONF_MAX_VOLUME: Final = "max_volume"
CONF_POLL_INTERVAL: Final = "poll_interval"
CONF_PROJECTOR_ID: Final = "projector_id"
CONF_SILENT_STANDBY: Final = "silent_standby"
CONF_SOCKET_OFF_AFTER: Final = "socket_off_after"
CONF_SOURCE_CODES: Final = "source_codes"
CONF_SOURCE_NAMES: Final = "source_names"
CONF_SOURCES: Final = "sources"
CONF_WAKE_WITH: Final = "wake_with"
CONF_WARM_UP_WAIT: Final = "warm_up_wait"

DEFAULT_POLL_INTERVAL: Final = 5
