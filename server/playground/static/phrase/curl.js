// Writes a request as a command for a POSIX shell.
import { addressOf, encode } from "../shared/api.js";

// A terminal would act on control characters, and those that set direction can disguise a command.
const unsafeInTerminal = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** @param {string} route @param {object} request @param {boolean} wantsToken */
export function curlCommand(route, request, wantsToken) {
  const body = encode(request).replace(
    unsafeInTerminal,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return [
    `curl ${quoted(addressOf(route).href)}`,
    ...(wantsToken ? ['-H "Authorization: Bearer $CAESURA_TOKEN"'] : []),
    "-H 'Content-Type: application/json'",
    `--data-raw ${quoted(body)}`,
  ].join(" \\\n  ");
}

/** Between single quotes a shell takes all as text, up to the next single quote. @param {string} text */
function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}
