"""The WebSocket: the state and then its changes one way, commands and their replies the other."""

import asyncio
from contextlib import suppress

from fastapi import APIRouter, WebSocket, WebSocketDisconnect
from starlette.websockets import WebSocketState

from app.kernel.errors import InputError
from app.shifts.entries import Json
from app.shifts.errors import BadTokenError, ShiftError
from app.shifts.limits import MAX_COMMAND_BYTES
from app.shifts.live.audience import Subscriber, encode
from app.shifts.live.shift import Shift
from app.web.api.commanding import answer_command
from app.web.edge.access import seat_in, shifts_of
from app.web.edge.bodies import check_size
from app.web.edge.errors import failure_of
from app.web.edge.rendering import language_of
from app.web.edge.validation import json_object

CLOSE_CODE_BASE = 4000  # plus the HTTP status that the same failure would have

router = APIRouter()


@router.websocket("/ws/shifts/{shift_id}")
async def stream(socket: WebSocket, shift_id: str, token: str = "") -> None:
    # Accepted first, because a browser cannot read why a handshake was refused.
    await socket.accept()
    with suppress(WebSocketDisconnect):
        try:
            with shifts_of(socket).connection():
                async with (
                    seat_in(socket, shift_id, token) as seat,
                    seat.shift.watched_by(seat.person) as subscriber,
                ):
                    await Screen(socket, seat.shift, subscriber).run()
        except (ShiftError, InputError) as error:
            failure = failure_of(error, language_of(socket))
            if socket.application_state is WebSocketState.CONNECTED:
                await socket.close(CLOSE_CODE_BASE + failure.status, failure.code)


class Screen:
    def __init__(self, socket: WebSocket, shift: Shift, subscriber: Subscriber):
        self._socket = socket
        self._shift = shift
        self._subscriber = subscriber
        self._language = language_of(socket)
        self._sent = 0
        self._sending = asyncio.Lock()
        self._answering = asyncio.Lock()

    async def run(self) -> None:
        """Until the other end leaves or stalls, or its seat is taken away."""
        tasks = [asyncio.create_task(job) for job in (self._show(), self._listen(), self._notice_stall())]
        try:
            ended, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        finally:
            async with self._answering:  # a command under way is seen through, even with nobody left to tell
                for task in tasks:
                    task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
        ended.pop().result()

    async def _show(self) -> None:
        while not self._subscriber.dismissed:
            await self._subscriber.ready.wait()
            await self._send_waiting()
        raise self._shift.gone or BadTokenError("bad_token")

    async def _listen(self) -> None:
        while (message := await self._socket.receive())["type"] == "websocket.receive":
            async with self._answering:
                reply = await self._answer(message.get("bytes") or (message.get("text") or "").encode())
            await self._send_waiting(then=encode({"type": "reply"} | reply))

    async def _notice_stall(self) -> None:
        """A frozen machine never closes its end, and would keep its position from the robot for good."""
        sent_before = None
        while not (self._sending.locked() and self._sent == sent_before):
            sent_before = self._sent if self._sending.locked() else None
            await asyncio.sleep(shifts_of(self._socket).limits.stalled_s)

    async def _send_waiting(self, then: str | None = None) -> None:
        """A reply follows the changes that its command made."""
        async with self._sending:
            while (text := self._subscriber.take()) is not None:
                await self._send(text)
            if then:
                await self._send(then)

    async def _send(self, text: str) -> None:
        try:
            await self._socket.send_text(text)
        except RuntimeError as error:  # how Starlette and uvicorn say that the socket is already closing
            raise WebSocketDisconnect from error
        self._sent += 1

    async def _answer(self, raw: bytes) -> Json:
        sender, fields = self._subscriber.person, {}
        try:
            try:
                check_size(len(raw), MAX_COMMAND_BYTES)
                fields = json_object(raw)
            finally:
                self._shift.charge(sender)  # after the reading, so that a 429 can name its ref
            status, body = await answer_command(self._socket, self._shift, sender, fields)
        except (ShiftError, InputError) as error:
            failure = failure_of(error, self._language)
            status, body = failure.status, failure.body()
            await asyncio.sleep(0)  # a flood of bad commands waits for nothing else, and must still give way
        ref = fields.get("ref")
        return {"ref": ref if isinstance(ref, str | int) else None, "status": status} | body
