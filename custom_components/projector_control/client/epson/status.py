"""What an Epson reports about itself and its signal."""

from ..vocabulary.settings import PROBLEM, Flag, Reading, Status, Unit
from .faults import ERRORS, OTHER, has_fault
from .requests import read
from .rows import EVERYDAY, EXTRA, INSTALLER
from .values import code, first_line, mac_address, number, text

_ERROR = read("ERR")  # many units answer it only on serial
_SIGNALS = (0x01, 0x02)  # a plain one, and a 3D one

STATUS = (
    Flag(
        key=PROBLEM,
        tier=EVERYDAY,
        read=read("PWSTATUS"),
        parse=has_fault,
        fallbacks=(Flag(key=PROBLEM, tier=EVERYDAY, read=_ERROR, parse=code),),
    ),
    Status(
        key="error",
        tier=EXTRA,
        read=_ERROR,
        parse=code,
        codes={
            "none": (0,),
            **{slug: (error,) for error, slug in ERRORS.items()},
            OTHER: tuple(error for error in range(1, 256) if error not in ERRORS),
        },
    ),
    Reading(
        key="lamp_hours",
        tier=EVERYDAY,
        read=read("LAMP"),
        parse=number,
        unit=Unit.HOURS,
    ),
    Reading(
        key="operating_hours",
        tier=EXTRA,
        read=read("ONTIME"),
        parse=number,
        unit=Unit.HOURS,
    ),
    Flag(
        key="signal_present",
        tier=EVERYDAY,
        read=read("SIGNAL"),
        parse=lambda data: code(data) in _SIGNALS,
    ),
    Reading(
        key="serial_number", tier=INSTALLER, read=read("SNO", private=True), parse=text
    ),
    Reading(key="model_name", tier=INSTALLER, read=read("PJINFO"), parse=first_line),
    Reading(key="firmware", tier=INSTALLER, read=read("VER"), parse=first_line),
    Reading(
        key="lan_mac_address",
        tier=INSTALLER,
        read=read("NWMAC", private=True),
        parse=mac_address,
    ),
)
