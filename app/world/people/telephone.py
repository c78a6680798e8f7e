"""The box's telephone and loudspeaker (PN-20)."""

from dataclasses import dataclass, field

from app.kernel.events import Happened
from app.world.context import Context

KEPT_CALLS = 30
SIGNALLER = "signaller"


@dataclass(slots=True)
class Message:
    """Either a `code` with its facts, whose words are under `call.<code>`, or someone's own `text`."""

    id: str
    time_ms: int
    caller: str
    to: str
    train: str | None = None
    code: str | None = None
    facts: dict[str, str] = field(default_factory=dict)
    text: str | None = None
    ringing: bool = False


@dataclass(slots=True)
class TelephoneState:
    made: int = 0
    messages: list[Message] = field(default_factory=list)


class Telephone:
    def __init__(self, context: Context, state: TelephoneState) -> None:
        self._context = context
        self.state = state

    def ring(self, caller: str, code: str, /, **facts: str) -> None:
        """Someone rings the box."""
        self._add(caller, SIGNALLER, facts.get("train"), code, facts, None).ringing = True

    def reply(self, caller: str, code: str, /, **facts: str) -> None:
        """Someone answers a signaller who is already on the line."""
        self._add(caller, SIGNALLER, facts.get("train"), code, facts, None)

    def tell(self, to: str, code: str, /, **facts: str) -> None:
        """The signaller says something in a set form."""
        self._add(SIGNALLER, to, facts.get("train"), code, facts, None)

    def speak(self, caller: str, to: str, train: str | None, text: str, cabin: str | None = None) -> None:
        facts = {"cabin": cabin} if cabin else {}
        self._add(caller, to, train, None, facts, text).ringing = caller not in (SIGNALLER, "loudspeaker")

    def answer(self, id: str) -> None:
        for message in self.state.messages:
            if message.id == id and message.ringing:
                message.ringing = False
                self._context.bus.sign(Happened.CALL_ANSWERED, id)

    def hang_up(self, code: str, train: str) -> None:
        """The caller no longer needs an answer."""
        for message in self.state.messages:
            if message.ringing and (message.code, message.train) == (code, train):
                message.ringing = False
                self._context.bus.emit(Happened.CALL_ANSWERED, message.id)

    def _add(
        self,
        caller: str,
        to: str,
        train: str | None,
        code: str | None,
        facts: dict[str, str],
        text: str | None,
    ) -> Message:
        state, bus = self.state, self._context.bus
        state.made += 1
        message = Message(str(state.made), self._context.agenda.now_ms, caller, to, train, code, facts, text)
        state.messages = [*state.messages[1 - KEPT_CALLS :], message]
        gist = text or " ".join([code or "", *(f"{name}={fact}" for name, fact in facts.items())])
        said = facts | {"call": message.id, "to": to, "code": code or ""}
        (bus.sign if caller == SIGNALLER else bus.emit)(Happened.CALL_MADE, caller, gist, **said)
        return message
