import { readFile } from "node:fs/promises";
import { load as download } from "./load.js";

export function load(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  return url.protocol === "file:" ? readFile(url) : download(url);
}
