"""Pieces of real traffic, so that random streams get past the first byte."""

from pathlib import Path
import sys

PIECES = [
    *map(
        bytes.fromhex,
        ("05 14 00", "03 00 00 00 03 1A", "03 14 00 00 00 14", "00 14 00 00 00 14"),
    ),
    *map(
        bytes.fromhex,
        (
            "05 14 00 40 00",
            "00",
            "01",
            "02",
            "03",
            "00 26",
            "00 FF",
            "00 2F",
            "FF FB",
            "FF FA",
            "FF F0",
        ),
    ),
    *map(
        bytes.fromhex,
        (
            "05 14 00 03 00 00 00 03 1A",
            "05 14 00 02 00 00 00 16",
            "05 14 00 06 00 00 00 B9 0C 00 00 DF",
        ),
    ),
    *(b"Ok32.5\r", b"Ok1000400712C003\r", b"Ok0040/0012\r", b"INFO7\r"),
    *(b"\\", b"\\05", b"\\14\\00", b"*POW=", b"ON#", b"OFF#", b"\x000M0R001"),
    *(b">*sour=?#\r\r\n", b"*SOUR=HDMI#", b"*sour=hdmi#", b"*pow=on#", b"LTIM= 12"),
    *(b"*Block item#", b"Illegal format", b"*", b"#", b"=", b">"),
    *(b"%1POWR=", b"%2inpt=", b"%1ERST=", b"%1LAMP=", b"%2SVOL=", b"%1AVMT=", b"%"),
    *(b"ERR1\r", b"ERR2\r", b"ERRA\r", b"OK\r", b"012000\r", b"31\r", b"PJLINK ERRA"),
    *(b"AMXB<-Make=ViewSonic>", b"<-Model=", b"X2-4K>", b"INFO1", b"\0"),
    bytes.fromhex("05 14 00 16 00 00 00") + bytes(20),
    b"\x2a",  # the checksum of that error status, at either of its lengths
    *(b":", b"ERR\r:", b"ERR=01\r:", b"PWR=05\r:", b"SOURCE=", b"ASPECT=00 30\r"),
    *(b"IMEVENT=0001 03 0002 0008\r:", b"IMEVENT=0001 ", b"PWSTATUS=FF 01 80\r:"),
    b"ESC/VP.net\x10\x03\x00\x00\x20\x00",
    *(b"*000\r", b"*001\r", b"*000", b"Lamp 1\r", b"SRC8\r", b"0001\r", b"Model "),
    *(b"ok\r\n", b"err_cmd\r\n", b"err_auth\r\n", b"NOKEY\r\n", b"1a2b3c4d\r\n"),
    *(b'"hdmi1"\r\n', b"-30\r\n", b'["err_temp","warn_temp"]\r\n', b'"', b"[" * 500),
    *(b'[{"light_src":63},{"intake_air":23.0},{"main":"2.000"}]\r\n', b"]}\r\n"),
    *(b'{"type":"menu_sel","range":["hdmi1",', b'"user1"', b'"a\\"\\r\\n"'),
    b'{"range":["hdmi1","user","user1","New.1"]}\r\n',
    b'{"range":{"min":0,"max":100,"step":10}}\r\n',
    *(
        b"P",
        b"F",
        b"Ok",
        b"OK+01",
        b"INFO",
        b"I",
        b"2",
        b"\r",
        b"\n",
        b"Optoma_PJ> ",
        b"~00121 1",
        b"x" * 600,
    ),
]

if __name__ == "__main__":
    for index, piece in enumerate(PIECES):
        Path(sys.argv[1], str(index)).write_bytes(bytes([index, 1, 2, 3]) + piece)
