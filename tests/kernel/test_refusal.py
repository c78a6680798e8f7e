from app.kernel.refusal import refuse


def test_facts_that_name_things_are_the_blockers():
    assert refuse("held", lever="12", points="14", lie="left").as_json() == {
        "code": "held",
        "blockers": [{"kind": "lever", "id": "12"}, {"kind": "points", "id": "14"}],
        "facts": {"lever": "12", "points": "14", "lie": "left"},
    }
