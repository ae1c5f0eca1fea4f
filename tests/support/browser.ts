import { chromium, type ConsoleMessage } from "playwright-core";
import { findProgram } from "./installed.ts";

export const browserPath = findProgram("chromium", "chromium-browser", "google-chrome");

/** A page, and the errors that it logs or the foreign addresses that it asks for. */
export async function openBrowser(url: string, options = {}) {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  const browser = await chromium.launch({ executablePath: browserPath, args });
  const context = await browser.newContext({ viewport: { width: 1366, height: 900 }, baseURL: url, ...options });
  const page = await context.newPage();
  const errors: unknown[] = [];
  page.setDefaultTimeout(60_000);
  // A problem that is half typed has no preview, which is no fault.
  const isPreviewRefused = (message: ConsoleMessage) =>
    message.location().url.includes("/api/previews") && message.text().includes("400");
  page.on(
    "console",
    (message) => message.type() === "error" && !isPreviewRefused(message) && errors.push(message.text()),
  );
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on(
    "request",
    (request) => request.url().replace(/^blob:/, "").startsWith(url) || errors.push(`asked for ${request.url()}`),
  );
  return { page, errors, [Symbol.asyncDispose]: () => browser.close() };
}
