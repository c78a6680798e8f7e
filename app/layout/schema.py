"""What the three forms of station file have in common: drawn, network and joined."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Discriminator, Field, StringConstraints, Tag

from app.kernel.errors import InputError
from app.kernel.tomlfile import KeyPath, Table
from app.layout.station import Rules

FORMAT = 1
MAX_ITEMS = 3000
MAX_COORDINATE = 100_000

Id = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=40, pattern=r"^[^\p{C}]*$")
]
Text = Annotated[str, StringConstraints(max_length=1000)]
# The discriminator keeps a mistake in a table of languages from being reported as "not a text".
Wording = Annotated[
    Annotated[Text, Tag("one")]
    | Annotated[dict[Literal["en", "fr"], Text], Field(min_length=1), Tag("each")],
    Discriminator(lambda given: "each" if isinstance(given, dict) else "one"),
]
# Adding zero turns -0.0, which would be spelt differently in ids, into 0.0.
Coordinate = Annotated[
    float, Field(ge=-MAX_COORDINATE, le=MAX_COORDINATE), AfterValidator(lambda n: round(n, 3) + 0.0)
]
Spot = tuple[Coordinate, Coordinate]
Metres = Annotated[float, Field(ge=1, le=50_000)]
Speed = Annotated[float, Field(ge=5, le=350)]


class DrawingError(InputError):
    """A mistake in the entry at `entry`, whose line the loader then looks up."""

    def __init__(self, code: str, entry: KeyPath, /, **facts: object) -> None:
        super().__init__(code, line=None, source=None, **facts)
        self.entry = entry


class RulesEntry(Table):
    points_s: float = Field(default=2, ge=0.1, le=30)
    time_lock_s: int = Field(default=60, ge=0, le=300)
    flexible_transit: bool = False
    signal_opens_s: float = Field(default=0, ge=0, le=10)
    signal_closes_s: float = Field(default=0, ge=0, le=10)
    fuses: bool = False
    buzzer_battery: bool = False

    def in_force(self) -> Rules:
        return Rules(
            points_ms=round(self.points_s * 1000),
            time_lock_ms=self.time_lock_s * 1000,
            flexible_transit=self.flexible_transit,
            signal_opens_ms=round(self.signal_opens_s * 1000),
            signal_closes_ms=round(self.signal_closes_s * 1000),
            fuses=self.fuses,
            buzzer_battery=self.buzzer_battery,
        )


def in_both_languages(wording: Wording) -> dict[str, str]:
    given = {"en": wording} if isinstance(wording, str) else {str(key): text for key, text in wording.items()}
    fallback = next(iter(given.values()), "")
    return {language: given.get(language, fallback) for language in ("en", "fr")}
