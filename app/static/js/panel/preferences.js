// Switches that this browser remembers. Where storage is barred they last as long as the page.

const storageKey = (name) => `cabine.${name}`;

export function preferred(name, fallback) {
  try {
    return JSON.parse(localStorage.getItem(storageKey(name))) ?? fallback;
  } catch {
    return fallback;
  }
}

export function prefer(name, value) {
  try {
    localStorage.setItem(storageKey(name), JSON.stringify(value));
  } catch {
    // Nothing is lost but the memory of it.
  }
}

export function rememberCheckbox(checkbox, name) {
  checkbox.checked = preferred(name, checkbox.checked);
  checkbox.addEventListener("change", () => prefer(name, checkbox.checked));
}
