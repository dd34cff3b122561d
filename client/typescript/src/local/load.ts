/** Fetches a file. Node has its own version of this module. */
export async function load(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url).catch((cause) => {
    throw new Error(`${url} could not be reached`, { cause });
  });
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  // Many servers of single-page apps answer so for a file that they lack.
  if (response.headers.get("content-type")?.startsWith("text/html")) throw new Error(`${url} is a web page`);
  return new Uint8Array(await response.arrayBuffer());
}
