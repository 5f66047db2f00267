import type { Page } from "@playwright/test";
import { say } from "../src/cli/output.js";

const ROWS_SHOWN = 20;
/** A file at the size limit takes minutes on a slow machine. */
const WAIT = { timeout: 10 * 60_000 };

/** Waits for the next step of the manager's import dialog, and throws the error that it shows instead. */
async function reach(page: Page, selector: string): Promise<void> {
  const error = page.locator("#import-error, dialog [role=alert]").first();
  await page.locator(selector).or(error).first().waitFor(WAIT);
  if (await error.isVisible()) throw new Error(await error.innerText());
}

/** Imports a file through the manager's own dialog, and prints the report that the page then shows. */
export async function importThroughPage(page: Page, file: string): Promise<void> {
  say(`\nImporting ${file}`);
  await page.setInputFiles("#import-file", file);
  await reach(page, "#import-confirm, #import-columns");
  if (await page.isVisible("#import-columns")) {
    throw new Error('The columns of this file are not known. Give it a header row such as "url,username,password".');
  }
  await page.click("#import-confirm", WAIT);
  await reach(page, "#import-report");

  const report = page.locator("#import-report");
  const outcomes = await report.locator("#import-summary li").allInnerTexts();
  say(`   ${outcomes.join(", ") || "The file holds no logins."}`);
  for (const warning of await report.locator("#import-warnings li").allInnerTexts()) say(`   Warning: ${warning}`);
  const rows = await report
    .locator("tbody tr")
    .evaluateAll((found) => found.map((row) => [...row.children].map((cell) => cell.textContent.replace(/\s/g, " "))));
  for (const [row, site, username, result] of rows.slice(0, ROWS_SHOWN)) {
    say(`   row ${row}: ${[site, username, result].filter(Boolean).join("  ")}`);
  }
  if (rows.length > ROWS_SHOWN) say(`   These are the first ${ROWS_SHOWN} rows, problems first.`);
}
