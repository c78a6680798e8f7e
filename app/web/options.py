"""How one server is set up."""

from dataclasses import dataclass, field

from app.shifts.limits import Limits


@dataclass(frozen=True, slots=True)
class Options:
    database_url: str | None = None
    limits: Limits = field(default_factory=Limits)
    passphrase: str | None = field(default=None, repr=False)
    host_names: tuple[str, ...] = ()  # by which it is reached, besides its addresses and its machine's name
    network_origin: str | None = None  # where other machines find it; links use it in place of `localhost`
    open_lessons: bool = False  # anyone may start one, without the passphrase
    log_level: str = "warning"
    language: str = "en"  # of what it prints
