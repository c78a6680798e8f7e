// Putting a frame's words together.

/** Leaves out the facts that are false or empty. */
export function joinFacts(...facts) {
  return facts.filter(Boolean).join(" · ");
}

/** A button's label, as it reads after "Next:". */
export function inSentence(label) {
  return label[0].toLowerCase() + label.slice(1);
}
