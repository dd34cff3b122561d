// Usage: node screenshot.js ADDRESS FILE
import { launch, settled } from "./browser.js";

const [address, path] = process.argv.slice(2);
const width = 1440;
const browser = await launch();
const page = await browser.newPage({ viewport: { width, height: 900 } });
await page.goto(address);
await settled(page);
await page.getByRole("button", { name: "After “harbour”" }).first().hover();
// The picture ends above the list of models.
const cards = await page
  .locator("#phrasings")
  .evaluate((node) => node.getBoundingClientRect().bottom + scrollY);
await page.screenshot({ path, fullPage: true, clip: { x: 0, y: 0, width, height: Math.ceil(cards) + 14 } });
await browser.close();
