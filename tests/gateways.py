"""Servers on loopback that put an emulator's TCP port behind a serial URL."""

import asyncio
from base64 import b64decode
from contextlib import suppress
import struct
from types import SimpleNamespace

from aioesphomeapi import api_pb2 as api
from aioesphomeapi.core import MESSAGE_TYPE_TO_PROTO
from cryptography.exceptions import InvalidTag
from noise.connection import NoiseConnection
from serial.rfc2217 import (
    SERVER_SET_LINESTATE_MASK,
    SERVER_SET_MODEMSTATE_MASK,
    SET_LINESTATE_MASK,
    SET_MODEMSTATE_MASK,
    PortManager,
)

# It has the two characters that mean something in a URL.
KEY = "Zm9yIHRlc3Rz+G9ubHkgYW5kIG5v/Gggc2VjcmV0ISE="
_MASK_ANSWERS = {
    SET_LINESTATE_MASK: SERVER_SET_LINESTATE_MASK,
    SET_MODEMSTATE_MASK: SERVER_SET_MODEMSTATE_MASK,
}
_TYPE_OF = {kind: number for number, kind in MESSAGE_TYPE_TO_PROTO.items()}


class Gateway:
    """Passes bytes on only at the projector's rate and parity, as a real line does."""

    def __init__(self, target):
        self.target = target
        self.delay = 0  # seconds before it answers a new connection
        self.port = 0
        self.resets = 0  # connections that did not end in an orderly way
        self._sessions = set()

    async def __aenter__(self):
        self._server = await asyncio.start_server(self._serve, "127.0.0.1", self.port)
        self.port = self._server.sockets[0].getsockname()[1]
        return self

    async def __aexit__(self, *_):
        self._server.close()
        for session in self._sessions:
            session.cancel()
        await asyncio.gather(*self._sessions, return_exceptions=True)

    async def _serve(self, reader, writer):
        self._sessions.add(asyncio.current_task())
        try:
            with suppress(asyncio.CancelledError, ConnectionAbortedError, EOFError):
                await asyncio.sleep(self.delay)
                await self._relay(self._session(reader, writer))
        except ConnectionError:
            self.resets += 1
        finally:
            writer.close()

    async def _relay(self, session):
        replies, line = await asyncio.open_connection("127.0.0.1", self.target.port)

        async def pass_replies():
            while data := await replies.read(256):
                session.send(data)

        passing = asyncio.create_task(pass_replies())
        try:
            async for data in session.received():
                unit = self.target.unit
                in_tune = session.baudrate == unit.traits.baudrate
                if in_tune and session.is_even == (unit.brand == "sony"):
                    line.write(data)
        finally:
            passing.cancel()
            line.close()


class Rfc2217Gateway(Gateway):
    """pyserial's RFC 2217 server."""

    # serialx waits for this. Neither ser2net 4.3 nor pyserial by itself does it.
    acknowledges_masks = True

    @property
    def url(self):
        return f"rfc2217://127.0.0.1:{self.port}"

    def _session(self, reader, writer):
        return _Rfc2217Session(reader, writer, self.acknowledges_masks)


class _Rfc2217Session(PortManager):
    def __init__(self, reader, writer, acknowledges_masks):
        self._reader, self._acknowledges_masks = reader, acknowledges_masks
        pins = dict.fromkeys(["cts", "dsr", "ri", "cd", "xonxoff", "rtscts"], False)
        port = SimpleNamespace(baudrate=0, bytesize=8, parity="N", stopbits=1, **pins)
        super().__init__(port, writer)

    @property
    def baudrate(self):
        return self.serial.baudrate

    @property
    def is_even(self):
        return self.serial.parity == "E"

    def _telnet_process_subnegotiation(self, suboption):
        super()._telnet_process_subnegotiation(suboption)
        if self._acknowledges_masks and (answer := _MASK_ANSWERS.get(suboption[1:2])):
            self.rfc2217_send_subnegotiation(answer, suboption[2:])

    def send(self, data):
        self.connection.write(b"".join(self.escape(data)))

    async def received(self):
        while data := await self._reader.read(256):
            yield b"".join(self.filter(data))


class EspHomeProxy(Gateway):
    """An ESPHome device, API 1.16 with encryption, that has one serial proxy."""

    @property
    def url(self):
        return f"esphome://127.0.0.1:{self.port}/?port_name=RS232&key={KEY}"

    def _session(self, reader, writer):
        return _EspHomeSession(reader, writer)


class EspHomeProxyWithoutAdapter(EspHomeProxy):
    """A device of API 1.18, whose USB adapter has been pulled out."""

    @property
    def url(self):
        return f"{super().url}&port_serial_number=A50285BI"

    def _session(self, reader, writer):
        return _SessionWithoutAdapter(reader, writer)


class _EspHomeSession:
    baudrate = is_even = None

    def __init__(self, reader, writer):
        self._reader, self._writer = reader, writer
        self._noise = NoiseConnection.from_name(b"Noise_NNpsk0_25519_ChaChaPoly_SHA256")
        self._noise.set_as_responder()
        self._noise.set_psks(b64decode(KEY))
        self._noise.set_prologue(b"NoiseAPIInit\0\0")
        self._noise.start_handshake()

    def send(self, data):
        self._write_message(api.SerialProxyDataReceived(data=data))

    async def received(self):
        await self._shake_hands()
        while True:
            plain = self._noise.decrypt(await self._read_frame())
            message = MESSAGE_TYPE_TO_PROTO[int.from_bytes(plain[:2])]()
            message.ParseFromString(plain[4:])
            if isinstance(message, api.SerialProxyWriteRequest):
                yield message.data
            elif (answer := self._answer(message)) is not None:
                self._write_message(answer)

    def _answer(self, message):
        match message:
            case api.HelloRequest():
                return api.HelloResponse(api_version_major=1, api_version_minor=16)
            case api.DeviceInfoRequest():
                return api.DeviceInfoResponse(serial_proxies=[{"name": "RS232"}])
            case api.SerialProxyRequest():
                return api.SerialProxyRequestResponse(type=message.type)
            case api.SerialProxyConfigureRequest():
                self.baudrate = message.baudrate
                self.is_even = message.parity == api.SERIAL_PROXY_PARITY_EVEN
                kind = api.SERIAL_PROXY_REQUEST_TYPE_CONFIGURE
                return api.SerialProxyRequestResponse(type=kind)
            case api.PingRequest():
                return api.PingResponse()
            case api.DisconnectRequest():
                return api.DisconnectResponse()
        return None

    async def _shake_hands(self):
        try:
            await self._read_frame()
            self._write_frame(b"\x01proxy\0")
            self._noise.read_message((await self._read_frame())[1:])
        except InvalidTag:
            self._write_frame(b"\x01Handshake MAC failure")
            raise ConnectionAbortedError from None
        self._write_frame(b"\0" + self._noise.write_message())

    async def _read_frame(self):
        marker, size = struct.unpack(">BH", await self._reader.readexactly(3))
        if marker != 1:
            self._write_frame(b"\x01Bad indicator byte")
            raise ConnectionAbortedError
        return await self._reader.readexactly(size)

    def _write_frame(self, frame):
        self._writer.write(struct.pack(">BH", 1, len(frame)) + frame)

    def _write_message(self, message):
        body = message.SerializeToString()
        header = struct.pack(">HH", _TYPE_OF[type(message)], len(body))
        self._write_frame(self._noise.encrypt(header + body))


class _SessionWithoutAdapter(_EspHomeSession):
    def _answer(self, message):
        match message:
            case api.HelloRequest():
                return api.HelloResponse(api_version_major=1, api_version_minor=18)
            case api.SubscribeSerialProxyIdentityRequest():
                usb = api.SERIAL_PROXY_IDENTITY_SOURCE_USB
                return api.SerialProxyIdentity(source=usb)
        return super()._answer(message)
