// What the browser knows of a language tag. It refuses a malformed one.

const rightToLeftScripts = ["Arab", "Hebr", "Syrc", "Thaa", "Nkoo", "Adlm"];

/** @param {string} tag */
export function languageName(tag) {
  try {
    return new Intl.DisplayNames("en", { type: "language" }).of(tag) ?? tag;
  } catch {
    return tag;
  }
}

/** "pt" for "pt-BR" and "pt_BR". @param {string} tag */
export function baseLanguage(tag) {
  return tag.split(/[-_]/)[0].toLowerCase();
}

/**
 * A `dir` for text in the language. "auto" alone goes by the first letter, which
 * would turn round an Arabic sentence that opens with a Latin name.
 * @param {string} tag
 * @param {string} text
 */
export function direction(tag, text) {
  try {
    const script = new Intl.Locale(tag).maximize().script ?? "";
    const written = rightToLeftScripts.includes(script) && new RegExp(`\\p{sc=${script}}`, "u").test(text);
    return written ? "rtl" : "auto";
  } catch {
    return "auto";
  }
}
