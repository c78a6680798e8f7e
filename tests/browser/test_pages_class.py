"""The lobby, the join pages and the class view."""

from playwright.sync_api import expect

NAME = '<img src=x> "Zoé"'


def open_class(server, new_page, mode, exercise, **options):
    page = new_page(**options)
    page.on("dialog", lambda question: question.accept())
    page.goto(server.url)
    page.get_by_label(mode).check()
    page.get_by_label("Exercise", exact=True).select_option(exercise)
    page.get_by_role("button", name="Open the box").click()
    page.wait_for_selector(".invitation")
    return page


def give_name(page, name):
    expect(page.get_by_label("Your name")).to_be_focused()
    page.keyboard.type(name)
    page.keyboard.press("Enter")
    page.wait_for_selector("[data-link=live]")


def test_someone_types_a_code_joins_and_is_reassigned_and_removed(server, new_page, violations):
    lobby, trainee = open_class(server, new_page, "One box", "paris-nord-1/"), new_page()
    expect(lobby.locator("#loopback")).to_contain_text("Other machines cannot follow these links")
    expect(lobby.locator("#loopback")).to_contain_text("make run HOST=0.0.0.0 or cabine serve")
    expect(lobby.locator(".invitation .qr svg")).to_have_count(5)
    code = lobby.get_by_role("article", name="Main lines").get_by_role("link").inner_text()

    trainee.goto(lobby.locator("#code-page").inner_text())
    trainee.get_by_label("The code").fill(code.lower())
    trainee.keyboard.press("Enter")
    expect(trainee.locator(".seat")).to_contain_text("Main lines")
    assert violations(trainee) == []
    give_name(trainee, NAME)

    row = lobby.get_by_role("row").filter(has_text=NAME)
    expect(row).to_contain_text("present")
    expect(lobby.locator("#robot")).to_contain_text("Suburban platforms, Suburban approach")
    assert violations(lobby) == []

    position = row.get_by_role("button", name="Suburban approach")
    position.press("Enter")
    expect(position).to_have_attribute("aria-pressed", "true")
    expect(position).to_be_focused()
    expect(lobby.locator("#robot")).not_to_contain_text("approach")
    lobby.get_by_role("button", name="Start the clock").click()
    expect(lobby.get_by_role("button", name="Pause")).to_be_visible()

    row.get_by_role("button", name="Remove").click()
    expect(row).to_have_count(0)
    trainee.wait_for_selector("[data-link=refused]")


def test_a_link_is_enlarged_copied_revoked_and_renewed(server, new_page, violations):
    shift, lobby = server.new_shift(), new_page(permissions=["clipboard-read"])
    lobby.on("dialog", lambda question: question.accept())
    lobby.goto(f"{server.url}/shifts/{shift.id}/people#token={shift.tokens['instructor']}")
    card = lobby.get_by_role("article", name="Observer")
    address = card.get_by_role("link").get_attribute("href")
    card.get_by_role("button", name="Copy link").click()
    assert lobby.evaluate("navigator.clipboard.readText()") == address
    card.get_by_role("button", name="Enlarge").click()
    expect(lobby.get_by_role("dialog")).to_contain_text(address.partition("=")[2])
    assert violations(lobby) == []
    lobby.keyboard.press("Escape")

    card.get_by_role("button", name="Revoke").click()
    expect(card).to_contain_text("Revoked")
    expect(card.get_by_role("button", name="Renew")).to_be_focused()
    visitor = new_page(tolerate="401")
    visitor.goto(address)
    expect(visitor.get_by_role("alert")).to_contain_text("no longer works")

    card.get_by_role("button", name="Renew").click()
    visitor.goto(card.get_by_role("link").get_attribute("href"))
    give_name(visitor, "Yanis")

    lobby.get_by_role("link", name="Panel").click()
    lobby.wait_for_selector("[data-link=live]")


def test_the_lobby_shows_nothing_to_a_signaller(server, new_page):
    shift, page = server.new_shift(), new_page(tolerate="403")
    page.goto(f"{server.url}/shifts/{shift.id}/people#token={shift.tokens['signaller']}")
    expect(page.get_by_role("alert")).to_have_text("Only the instructor may do this.")
    expect(page.locator("#board")).to_be_hidden()


def test_the_class_view_follows_each_trainees_box(server, new_page, violations):
    board = open_class(server, new_page, "A box each", "school/starter", tolerate="DISCONNECTED|fetch")
    address = board.locator(".invitation").get_by_role("link").get_attribute("href")
    trainee = new_page()
    trainee.goto(address)
    give_name(trainee, NAME)
    own_box = trainee.url
    trainee.goto(address)
    trainee.get_by_role("link", name=f"Go back in as {NAME}").click()
    trainee.wait_for_selector("[data-link=live]")
    assert trainee.url == own_box

    tile = board.get_by_role("article", name=NAME)
    expect(tile).to_contain_text("present")
    start = tile.locator(".clock").inner_text()
    board.get_by_role("button", name="Run all").click()
    expect(tile.locator(".clock")).not_to_have_text(start)
    expect(tile.locator("path.red")).not_to_have_attribute("d", "")
    board.get_by_role("button", name="Pause all").click()
    expect(board.locator("#controls")).to_contain_text("Paused")
    assert violations(board) == []

    assert "token" not in tile.get_by_role("link", name="Panel").get_attribute("href")
    with board.context.expect_page() as opened:
        tile.get_by_role("link", name="Panel").click()
    opened.value.wait_for_selector("[data-link=live]")
    assert opened.value.url == own_box
    opened.value.close()

    board.context.set_offline(True)
    expect(board.get_by_role("alert")).to_contain_text("does not answer")
    expect(board.locator("#board.stale")).to_be_visible()
    board.context.set_offline(False)
    expect(board.locator(".error, .stale")).to_have_count(0)

    tile.get_by_role("button", name="Remove").click()
    expect(tile).to_have_count(0)
    trainee.wait_for_selector("[data-link=refused]")


def test_a_press_while_the_board_is_being_fetched_is_not_lost(server, new_page):
    lobby = open_class(server, new_page, "One box", "school/")
    held = []
    lobby.route("**/people/board", lambda route: held.append(route), times=1)
    for _ in range(600):
        if not held:
            lobby.wait_for_timeout(50)
    lobby.get_by_role("button", name="Start the clock").click()
    held[0].continue_()
    expect(lobby.get_by_role("button", name="Pause")).to_be_visible()
