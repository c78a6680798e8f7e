"""Choosing an origin and a destination, with and without assistance."""

from playwright.sync_api import expect


def test_the_levers_are_shown_in_order_and_ticked_off(server, open_panel):
    shift = server.new_shift("paris-nord-1")
    panel = open_panel(shift)
    steps = panel.route.locator(".steps [aria-hidden]")
    panel.click("place", "XII")
    expect(panel.thing("place", "Nord départ")).to_have_attribute("data-offered", "")
    expect(panel.thing("place", "Nord retour")).not_to_have_attribute("data-offered", "")
    panel.click("place", "Nord départ")
    ways = shift.request("GET", "routes", params={"from": "XII", "to": "Nord départ"}).json()
    best, other = ([lever["id"] for lever in way["levers"]] for way in ways[:2])
    expect(steps).to_have_text([f"{lever} ↓" for lever in best])
    expect(panel.route.locator(".ways button")).to_have_count(len(ways))

    panel.route.get_by_role("button", name=" ".join(other)).click()
    panel.pull(other[0])
    expect(steps).to_have_text([f"{other[0]} ↓ ✓", *(f"{lever} ↓" for lever in other[1:])])
    expect(panel.lever(other[1])).to_have_attribute("data-next", "")
    for lever in other[1:]:
        panel.pull(lever)
    expect(panel.route).to_contain_text("The route is set.")


def test_a_route_is_chosen_by_keyboard_and_assisted_mode_works_one_or_says_why_not(server, open_panel):
    shift = server.new_shift()
    panel = open_panel(shift)
    panel.press("d", "ArrowDown", "Enter", "End", "Enter")
    expect(panel.route.locator(".steps .visually-hidden")).to_have_text(
        ["pull lever 6 down", "pull lever 2 down"]
    )
    panel.press("Escape")
    expect(panel.route.locator(".steps li")).to_have_count(0)

    panel.route.get_by_role("switch", name="Assisted").check()
    panel.click("place", "Calais")
    panel.click("place", "III")
    expect(panel.route).to_contain_text("The route is set.")
    worked = {id: lever["sense"] for id, lever in shift.state()["levers"].items() if lever["sense"]}
    assert worked == {"3": "even", "5": "even"}

    panel.route.get_by_label("From").select_option("I")
    panel.route.get_by_label("To", exact=True).select_option("Lille")
    panel.route.get_by_role("button", name="Work these levers").click()
    expect(panel.why).to_contain_text("lever 5 holds points 4")
