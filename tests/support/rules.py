"""Taking rules out of the interlocking, to show that a test would miss them."""

from app.interlocking import aspects, locking

LISTS = (
    (locking, "SETTING_RULES"),
    (locking, "THROWING_RULES"),
    (locking, "HOLDING_RULES"),
    (aspects, "CONDITIONS"),
)


def every_rule():
    return list(dict.fromkeys(rule for module, name in LISTS for rule in getattr(module, name)))


def take_out(monkeypatch, *rules):
    for module, name in LISTS:
        monkeypatch.setattr(module, name, [rule for rule in getattr(module, name) if rule not in rules])
