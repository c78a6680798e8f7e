"""A panel is live, or plainly says that it is not."""

import signal

from playwright.sync_api import expect


def looks_lost(page):
    expect(page.get_by_role("alert").first).to_contain_text("Connection lost")
    expect(page.locator("#clock")).to_have_text("--:--:--")
    expect(page.locator("#instruments")).to_have_css("filter", "grayscale(1) brightness(0.4)")
    expect(page.locator("#instruments")).to_have_attribute("inert", "")


def test_a_silent_or_restarted_server_shows_and_the_panel_recovers(own_server, open_panel):
    server = own_server()
    shift = server.new_shift(paused=False)
    panel = open_panel(shift, tolerate="WebSocket|ERR_CONNECTION", reduced_motion="reduce")
    panel.press("5", "End")
    panel.shows_lever("5", "pulled to C")

    server.process.send_signal(signal.SIGSTOP)  # the socket stays open, and says nothing
    looks_lost(panel.page)
    server.stop(signal.SIGKILL)
    server.start()
    shift.do("lever", id="1", sense="odd", notch="D")

    panel.shows_lever("1", "pulled to D")
    expect(panel.page.locator("#instruments")).to_have_css("filter", "none")
    expect(panel.slider("5")).to_be_focused()
    panel.press("1", "ArrowUp")
    panel.shows_lever("1", "pulled to C")


def test_a_command_whose_answer_is_lost_is_applied_once(server, new_page, open_panel):
    shift, page, sent = server.new_shift(), new_page(), []

    def cut_at_the_first_command(browser_end):
        server_end = browser_end.connect_to_server()

        def forward(message):
            sent.append(message)
            server_end.send(message)
            if len(sent) == 1:
                server_end.on_message(lambda _: browser_end.close())

        browser_end.on_message(forward)

    page.route_web_socket("**/ws/**", cut_at_the_first_command)
    panel = open_panel(shift, page=page)
    panel.page.locator("#buzzer").click()
    panel.use("Telephone the lineman")
    expect(panel.telephone).to_contain_text("on the way")
    panel.press("5", "End")
    panel.shows_lever("5", "pulled to C")
    assert sent[0] == sent[1]
    assert [call["code"] for call in shift.state()["calls"]] == ["please_attend", "on_my_way"]


def test_no_seat_a_revoked_seat_and_no_shift_each_get_a_page(server, open_panel, violations):
    shift = server.new_shift()
    person = shift.join("all", "Camille")
    page = open_panel(shift, "Camille", tolerate="404").page
    assert "token" not in page.url
    shift.request("DELETE", f"people/{person}").raise_for_status()
    expect(page.get_by_role("heading", name="This seat is no longer yours")).to_be_visible()
    expect(page.locator(".drawing")).to_be_hidden()
    assert violations(page) == []

    page.goto(f"{server.url}/shifts/{server.new_shift().id}")
    expect(page.get_by_role("heading", name="You need a link")).to_be_visible()
    assert page.goto(f"{server.url}/shifts/nowhere").status == 404
    expect(page.get_by_role("heading", name="There is no such shift")).to_be_visible()


def test_the_instructor_takes_a_position_runs_the_clock_and_shares_the_box(server, new_page, open_panel):
    shift = server.new_shift("paris-nord-1", robot=True)
    page = open_panel(shift, "instructor").page
    page.locator("#open-people").click()
    page.get_by_role("checkbox", name="Main lines").click()
    expect(page.locator("[data-position=main] .worked-by")).to_have_text("you")
    assert shift.state()["box"]["robot"]["positions"] == ["platforms", "approach"]
    page.keyboard.press("Escape")

    stopped_at = page.locator("#clock").inner_text()
    page.get_by_label("Speed").select_option("60")
    page.get_by_role("button", name="Pause").click()
    expect(page.locator("#clock")).not_to_have_text(stopped_at)
    assert shift.state()["shift"]["clock"] == {"paused": False, "speed": 60}
    shift.do("clock", speed=2)

    page.get_by_role("button", name="Menu").click()
    page.get_by_role("button", name="Share").click()
    expect(page.locator("#share")).to_contain_text("--host 0.0.0.0")
    guest = new_page()
    guest.goto(page.locator("#share").get_by_label("Observer").input_value())
    guest.get_by_role("textbox").fill("Louis")
    guest.keyboard.press("Enter")
    expect(guest.locator("#pace")).to_have_text("×2")
    expect(page.locator("#seat")).to_have_text("2 · Instructor")
