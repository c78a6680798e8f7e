"""The central post, which alone can see whether a platform is fit to take a train (BD-6)."""

from app.frames.lever_manette.commands import AskConsent, Consent
from app.frames.lever_manette.controls import usable_legs
from app.frames.lever_manette.table import HOME, Table
from app.kernel.command import Command
from app.kernel.events import Happened
from app.kernel.refusal import Refusal, refuse
from app.layout.model import Leg

SWITCH = "N"  # Bleynie's letter for it


def consent_given(table: Table, leg: Leg) -> Refusal | None:
    platform = table.controls.platform_of.get(leg.lever)
    if platform is None or platform in table.state.consents or table.state.consent_lifted:
        return None
    return refuse("needs_consent", subject=leg.lever, place=platform)


class CentralPost:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._state = table.state
        self._legs = [usable_legs(table.box.station.levers[id])[0] for id in table.controls.platform_of]
        self.platforms = list(dict.fromkeys(table.controls.platform_of.values()))

    def ask(self, platform: str) -> None:
        if platform not in (*self._state.asked, *self._state.consents):
            self._state.asked.append(platform)
            self._table.worked(platform, "consent_asked")

    def answer(self, platform: str, on: bool) -> None:
        """A refusal takes back a consent too, but cannot stop a lever that is already past 1 bis."""
        if on != (platform in self._state.consents) or platform in self._state.asked:
            self._forget([platform])
            self._state.consents += [platform] if on else []
            self._table.worked(platform, "consent_given" if on else "consent_refused")

    def lift(self, reason: str) -> None:
        if not self._state.consent_lifted:
            self._state.consent_lifted = True
            self._state.asked.clear()
            self._table.bus.sign(Happened.SEAL_BROKEN, SWITCH, reason, thing="switch")
            self._table.worked(SWITCH, "consent_lifted")

    def restore(self) -> None:
        if self._state.consent_lifted:
            self._state.consent_lifted = False
            self._table.worked(SWITCH, "consent_restored")

    def wait_for(self, leg: Leg) -> Refusal | None:
        """A lever that is kept at 1 bis asks by itself."""
        if refusal := consent_given(self._table, leg):
            self.ask(leg.destination.id)
        return refusal

    def use(self, leg: Leg) -> None:
        """Consents are for the next arrival by a line, so its lever ends them all."""
        if leg in self._legs:
            self._forget([other.destination.id for other in self._legs if other.origin is leg.origin])

    def _forget(self, platforms: list[str]) -> None:
        for listed in (self._state.asked, self._state.consents):
            listed[:] = [id for id in listed if id not in platforms]

    def crossing_bells(self) -> list[str]:
        """The platforms whose crossings are being warned."""
        return [leg.destination.id for leg in self._legs if self._state.stops.get(leg.lever) == HOME]

    def preliminaries(self, leg: Leg) -> list[Command]:
        is_past = self._state.stops.get(leg.lever, "1") not in ("1", "1 bis")
        if is_past or not consent_given(self._table, leg):
            return []
        id = leg.destination.id
        return [Consent(id=id)] if id in self._state.asked else [AskConsent(id=id), Consent(id=id)]

    def invited(self) -> list[Leg]:
        return [leg for leg in self._legs if leg.destination.id in self._state.consents]

    def chores(self) -> list[Command]:
        """Give any platform that is asked for and stands empty."""
        box = self._table.box
        return [
            Consent(id=id)
            for id in self._state.asked
            if not box.first_occupied(box.station.places[id].sections)
        ]
