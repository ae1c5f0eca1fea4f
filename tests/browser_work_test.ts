// Working in the dashboard: seeing a sample first, going on from a run, keeping order, and saving figures.

import { assert, assertEquals, assertMatch } from "@std/assert";
import { readRun, runProblem } from "../study.ts";
import { near } from "./support/assertions.ts";
import { browserPath, openBrowser } from "./support/browser.ts";
import { endless, oneSpin, preset } from "./support/problems.ts";
import { needing, ROOT, testInFolder, until } from "./support/programs.ts";
import { startServer } from "./support/server.ts";

testInFolder("work in a browser", async (runs, t) => {
  const collapse = preset("skyrmion-collapse");
  await runProblem(collapse, { out: `${runs}/band` });
  await runProblem({
    ...collapse,
    name: "<i>Waves",
    stages: [{ driver: "minimise" }, { driver: "spinWaves", modes: 4 }],
  }, { out: `${runs}/waves` });
  await using server = await startServer(runs);
  await using browser = await openBrowser(server.url);
  const { page, errors } = browser;
  page.setDefaultTimeout(20_000);
  const step = (name, test) => t.step(name, async () => (await test(), assertEquals(errors.splice(0), [])));
  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = (name) => page.locator(`[name="${name}"]`);
  const pick = (label, value) => page.getByLabel(label, { exact: true }).selectOption(value);
  const open = async (path) => (await page.goto(path), await page.locator(":is(form, .runs):not([inert])").waitFor());
  const picture = () => page.locator(".map canvas").evaluate((canvas) => canvas.toDataURL());
  const saved = async (format) => {
    const [download] = await Promise.all([page.waitForEvent("download"), button(format).click()]);
    return Deno.readTextFileSync(await download.path());
  };
  const refusal = () => assertMatch(errors.splice(0).join(), /status of 40[03]/);

  await step("the list changes nothing until the printed address has been opened", async () => {
    await open("/");
    await button("Remove Skyrmion collapse").click();
    await page.getByRole("alert").getByText("needs the dashboard's token").waitFor();
    refusal();
    await open(server.address);
    assertEquals(page.url(), server.url);
  });

  await step("the keyboard alone searches, sorts, renames, removes and undoes", async () => {
    const shows = (...names) =>
      until(names.join(), async () => String(await page.locator("tbody a").allTextContents()) === String(names), 10);
    await shows("<i>Waves", "Skyrmion collapse");
    await button("Started").press("Enter");
    await shows("Skyrmion collapse", "<i>Waves");
    await page.getByRole("searchbox").pressSequentially("coll");
    await shows("Skyrmion collapse");
    await button("Rename Skyrmion collapse").press("Enter");
    await page.keyboard.type("A collapse\n");
    await shows("A collapse");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await shows();
    await page.locator("button:focus", { hasText: "Undo" }).press("Enter");
    await shows("A collapse");
  });

  await step("the preview follows the form, and warns", async () => {
    await open("/new?preset=vortex");
    await page.locator("[data-fact=size]").getByText(/^200 × 200 × /).waitFor();
    const plain = await picture();
    await button("Add region").click();
    await field("regions[0].name").fill("core");
    await field("regions[0].shape.radius").fill("30 nm");
    await page.getByText("region core").waitFor();
    assert(await picture() !== plain);
    await field("mesh.dx").fill("20 nm");
    await page.getByRole("region", { name: "Preview" }).getByText(/exchange length/).waitFor();
  });

  await step("a file of couplings fills the form and the preview", async () => {
    await open("/new");
    await page.getByLabel("Open a file").setInputFiles(`${ROOT}tests/fixtures/couplings/exchange.out`);
    await until("its sites", async () => !/of 10,000/.test(await page.locator("[data-fact=sites]").textContent()));
    assertEquals(await field("mesh.type").inputValue(), "tb2j");
  });

  await step("a run goes on from an image of a band, and links back", async () => {
    await page.goto("/runs/band");
    await page.getByRole("slider", { name: "Image" }).press("End");
    await page.getByRole("link", { name: "Go on from this state" }).click();
    await page.getByText("KiB is loaded").waitFor();
    await page.getByRole("region", { name: "Stages" }).getByRole("button", { name: /^Remove/ }).last().click();
    await button("Run").click();
    await page.locator(".badge.done").waitFor();
    const [{ energy }] = readRun(runs + new URL(page.url()).pathname.slice("/runs".length)).results;
    near(energy / readRun(`${runs}/band`).results[1].energies.at(-1), 1, 1e-12);
    await page.getByText("from image 15 of").getByRole("link", { name: "band" }).waitFor();
  });

  await step("the form starts a sweep", async () => {
    await open("/new?preset=domain-wall");
    await pick("Sweep a value", "interactions[2].Ku");
    await page.getByLabel("interactions[2].Ku to").fill("0.6 meV");
    await page.getByLabel("interactions[2].Ku count").fill("3");
    await button("Run the sweep").click();
    await page.getByText("3 of 3 points done").waitFor();
  });

  await step("a run tells the time left, and resumes", async () => {
    const { id } = (await server.call("api/runs", { ...endless(), stages: [{ driver: "llg", until: "1 ms" }] })).json;
    await page.goto(`/runs/${id}`);
    for (const next of ["Resume", undefined]) {
      await page.getByText(/llg · 0% done · about .* left/).waitFor();
      await button("Stop").click();
      if (next) await button(next).click();
    }
    await button("Resume").waitFor();
  });

  await step("maps show the unstable mode, energy, charge, the stray field and cuts", async () => {
    await page.goto("/runs/band");
    await pick("Map", "softestMode");
    await page.getByText(/^mode 0: -\d/).waitFor();
    for (
      const [quantity, key] of [["energy", "total energy per site (meV)"], ["charge", "charge per site"], [
        "strayField",
        "μ0Hz (mT)",
      ]]
    ) {
      await pick("Map", quantity);
      await page.locator(".key").getByText(key).waitFor();
    }
    await pick("Cut", "x");
    await page.locator(".readout").getByText(/^site \(10, 0\)/).waitFor();
    await pick("Map", "neel");
    await page.getByRole("alert").getByText("do not alternate").waitFor();
    refusal();
  });

  await step("a wave moves, and stages have their own charts", async () => {
    await page.goto("/runs/waves");
    assertEquals(await page.getByRole("figure", { name: "frequency (GHz)" }).getAttribute("data-points"), "4");
    await pick("Map", "wave");
    await page.getByText(/^mode 0: .* GHz/).waitFor();
    const seen = new Set();
    await until("three phases", async () => seen.add(await picture()).size > 3);
    await runProblem(oneSpin({ stages: [{ driver: "monteCarlo", temperature: ["3 K", "1 K", "2 K"], sweeps: 200 }] }), {
      out: `${runs}/heat`,
    });
    await page.goto("/runs/heat");
    assertEquals(await page.getByRole("figure", { name: "heat capacity" }).getAttribute("data-points"), "3");
  });

  await step("a map and a chart are saved as they are shown", async () => {
    await page.goto("/runs/band");
    await pick("Zoom", "4");
    await page.getByLabel("Save the map").press("Enter");
    assertEquals((await saved("CSV")).trim().split("\n").length, 1 + 25);
    await page.getByLabel("Width").fill("2.5in");
    assertMatch(await saved("SVG"), /^<svg [^>]*width="63.5mm"/);
    await page.getByLabel("Dots per inch").fill("72");
    assertMatch(await saved("GIF"), /^GIF89a/);
    await page.keyboard.press("Escape");
    await page.getByLabel("Save Energy along the path").click();
    assertEquals((await saved("CSV")).trim().split("\n").length, 1 + 16);
    assertMatch(await saved("PNG"), /^.PNG/);
  });

  await step("every control has a name", async () => {
    for (const path of ["/", "/new?preset=phase-diagram", "/runs/band"]) {
      await page.goto(path);
      await page.locator(".map canvas, tbody a").first().waitFor();
      const tree = await page.locator("body").ariaSnapshot();
      assertEquals(
        tree.match(/^ *- (button|link|textbox|combobox|checkbox|slider|spinbutton|searchbox)(:| \[|$).*/gm),
        null,
        path,
      );
    }
  });
}, needing("Chromium", browserPath));
