from app.kernel.chance import chance


def test_a_draw_depends_on_the_seed_and_the_purpose_alone():
    draws = [chance(*key).random() for key in ((1, "delay", 79), (2, "delay", 79), (1, "delay", 81))]
    assert len(set(draws)) == 3
    assert chance(1, "delay", 79).random() == draws[0]
