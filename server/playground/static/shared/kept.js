// Keeps what the user entered across a reload. It stays in this tab, and goes when the tab closes.

/** @param {string} key */
export function recall(key) {
  try {
    return sessionStorage.getItem(`caesura.${key}`);
  } catch {
    return null; // The browser forbids storage.
  }
}

/** @param {string} key @param {string} value */
export function remember(key, value) {
  try {
    // If the new value does not fit, the old one must not come back.
    sessionStorage.removeItem(`caesura.${key}`);
    sessionStorage.setItem(`caesura.${key}`, value);
  } catch {
    // The page works without it.
  }
}

/**
 * Restores each control, and remembers it from now on.
 * @param {(HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement)[]} controls
 */
export function keep(...controls) {
  for (const control of controls) {
    const value = recall(control.id);
    const offered =
      !(control instanceof HTMLSelectElement) ||
      [...control.options].some((option) => option.value === value);
    if (value !== null && offered) control.value = value;
    control.addEventListener("input", () => remember(control.id, control.value));
  }
}
