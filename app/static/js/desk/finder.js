// Finds any object by its name or number, for the keyboard and for what is too small to click.

import { byId, element, setAttribute, setText } from "../dom.js";
import { say } from "../words.js";
import { onShortcut } from "./keys.js";
import { allThings, nameOf } from "./things.js";

const SHOWN = 8;

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const wordsOf = (text) => plain(text).split(/\s+/).filter(Boolean);

export function showFinder(desk) {
  const { link, plan } = desk;
  const [field, list] = [byId("find"), byId("found")];
  let found = [];
  let active = 0;

  const choose = (thing) => {
    field.value = "";
    search();
    desk.pick(thing);
  };

  function search() {
    const words = wordsOf(field.value);
    const matches = words.length > 0 ? rank(allThings(plan, link.state), words, plan) : [];
    found = matches.slice(0, SHOWN);
    list.replaceChildren(
      ...found.map((thing, index) =>
        element(
          "li",
          { id: `found-${index}`, role: "option", onclick: () => choose(thing) },
          nameOf(thing, plan),
        ),
      ),
    );
    list.hidden = found.length === 0;
    field.ariaExpanded = String(found.length > 0);
    const more = matches.length - found.length;
    const note = more > 0 ? "desk.find.more" : words.length > 0 && list.hidden && "desk.find.none";
    setText(byId("find-note"), note ? say(note, { more }) : "");
    activate(0);
  }

  function activate(index) {
    active = (index + found.length) % (found.length || 1);
    for (const [each, option] of [...list.children].entries()) option.ariaSelected = String(each === active);
    setAttribute(field, "aria-activedescendant", list.children[active]?.id);
  }

  field.addEventListener("input", search);
  field.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown") activate(active + 1);
    else if (event.key === "ArrowUp") activate(active - 1);
    else if (event.key === "Enter" && found[active]) choose(found[active]);
    else if (event.key === "Escape" && field.value) {
      field.value = "";
      search();
    } else if (event.key === "Escape" && !desk.picked)
      byId("tab-object").focus(); // where single keys work
    else return;
    event.preventDefault();
  });
  onShortcut("/", () => {
    desk.tabs.open("object");
    field.focus();
  });
}

/** Each word typed must start a word of the name. "Points 1" comes before "Points 10". */
function rank(things, words, plan) {
  const typed = ` ${words.join(" ")}`;
  const isExact = (thing) => typed.endsWith(` ${plain(thing.id)}`);
  return things
    .filter((thing) => {
      const name = wordsOf(nameOf(thing, plan));
      return words.every((word) => name.some((part) => part.startsWith(word)));
    })
    .sort((a, b) => isExact(b) - isExact(a));
}
