"""The ways in which PJLink units differ."""

from dataclasses import dataclass, field
from typing import Literal

from ..core.traits import Traits

# What a unit that follows the spec can tell without being on.
STANDBY_READS = {
    *("pjlink_class", "inputs", "input_name", "errors", "lamp_hours", "filter_hours"),
    *("name", "manufacturer", "model_name", "info", "serial_number", "firmware"),
    *("recommended_resolution", "lamp_part", "filter_part"),
}


@dataclass(kw_only=True, slots=True)
class PJLinkTraits(Traits):
    """What differs among PJLink units. The defaults follow the spec."""

    idle_close: float | None = 30.0
    too_fast: Literal["drop", "lock", "queue"] = "queue"
    standby_reads: set[str] = field(default_factory=STANDBY_READS.copy)

    pjlink_class: Literal[1, 2] = 2
    # Codes with spaces between. An input without a name has an empty one.
    inputs: str = "11 21 31 32"
    input_names: dict[str, str] = field(
        default_factory=lambda: {
            "11": "VGA",
            "21": "Video",
            "31": "HDMI1",
            "32": "HDMI2",
        }
    )
    lamps: Literal[0, 1, 2, 3, 4, 5, 6, 7, 8] = 1
    # True: every request gets ERR4. A set: these keys do, "power" among them.
    failed: bool | set[str] = False

    # A change counts from the next connection.
    password: str | None = None
    # valerion: the MD5 of the password and then the salt, on a line of its own. Any
    # other login is refused, and the connection closed.
    hash: Literal["md5", "sha256", "both", "valerion"] = "md5"
    # The hex digits that the unit draws for MD5 and for SHA-256; None is random.
    salt: str | None = None
    sha256_salt: str | None = None
    upper_case_salt: bool = False
    # How a unit without SHA-256 meets "PJLINK 2", and how long it is deaf afterwards.
    inquiry_reply: Literal["erra", "err1", "err2", "echo", "close", "silent"] = "erra"
    deaf_after_inquiry: float = 0.0
    # How any other unit meets Valerion's login. No report says.
    lone_hash_reply: Literal["erra", "close", "silent"] = "erra"
    # Until a wrong password is refused. None is 2 s with SHA-256, else the latency.
    erra_delay: float | None = None
    # A wrong password gets "%1POWR=ERRA" instead of "PJLINK ERRA".
    erra_names_command: bool = False
    # A new connection makes the others' requests fail as if the password were wrong.
    single_salt: bool = False
    # After so many logins, no further one is answered until mains is cut.
    hangs_after_logins: int | None = None

    # A further connection opens, but is not greeted until those before it have closed.
    queues_connections: bool = False
    greeting_delay: float = 0.0
    # Texts keep their case.
    lower_case_replies: bool = False
    lower_case_greeting: bool = False
    leading_space: bool = False
    # NUL bytes after each reply.
    padding: int = 0
    # After each reply come bytes that are not text, and the end of the reply before.
    leftovers: bool = False
    # This long after acknowledging a write, it sends the value from before the write.
    stale_status: float | None = None
    # For this long after each change of the power state, reads are answered "OK".
    reads_ok_for: float = 0.0

    # Text before the digit in the reply to CLSS.
    class_prefix: str = ""
    resolution_without_signal: str = "-"
    lamp_omits: Literal["hours", "lit"] | None = None
    unmuted_code: Literal[10, 20, 30] = 30
    # together: only AVMT 3x. sound_mutes_both: 2x acts as 3x.
    # toggle: 2x flips the sound, 3x flips the picture without a reply, 1x gets ERR1.
    mutes: Literal["separate", "together", "sound_mutes_both", "toggle"] = "separate"
    # For how long after a mute command the read gives the old value.
    mute_read_delay: float = 0.0
    source_ends_mute: bool = False
    # INPT 42 to 47 are acknowledged, as keys for other functions.
    inputs_as_keys: bool = False
    # For how long after a change of input, INPT gets ERR3.
    switch_time: float = 0.0

    reads_off_while_warming: bool = False
    # While warming or cooling, everything gets ERR3, the power query too.
    busy_in_transition: bool = False
    # In standby it takes connections, but neither greets nor hears a power-on.
    deaf_in_standby: bool = False
    # Times in which requests are lost.
    deaf_after_power_on: float = 0.0
    deaf_after_switch: float = 0.0
    deaf_at_end_of_cooling: float = 0.0

    @property
    def has_sha256(self) -> bool:
        """Whether the unit offers SHA-256 when it is asked."""
        return self.hash in ("sha256", "both")
