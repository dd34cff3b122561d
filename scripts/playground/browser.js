// Starts headless Chromium, from $CHROMIUM or else the PATH.
import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

export function launch() {
  const onPath = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({
    executablePath: process.env.CHROMIUM ?? onPath(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

/** Waits until the page shows the answers to its latest input. @param {import("playwright-core").Page} page */
export async function settled(page) {
  await page.locator("main[aria-busy=false]").waitFor();
}
