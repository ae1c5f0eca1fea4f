import { assert, assertEquals, assertMatch } from "@std/assert";
import { Buffer } from "node:buffer";
import { meV, minimise, readOvf, writeNpy } from "../mod.ts";
import { runProblem, sweep } from "../study.ts";
import { near } from "./support/assertions.ts";
import { browserPath, openBrowser } from "./support/browser.ts";
import { endless, oneSpin, preset } from "./support/problems.ts";
import { needing, ROOT, testInFolder, until } from "./support/programs.ts";
import { chain, CHAIN_ENERGY, DISK_ENERGY } from "./support/samples.ts";
import { startServer } from "./support/server.ts";

testInFolder("the dashboard in a browser", async (runs, t) => {
  await using server = await startServer(runs);
  await using browser = await openBrowser(server.url);
  const { page, errors } = browser,
    step = (name, test) => t.step(name, async () => (await test(), assertEquals(errors.splice(0), [])));
  const press = (name) => page.getByRole("button", { name, exact: true }).click(),
    field = (name) => page.locator(`[name="${name}"]`);
  const figure = (name) => page.locator(`.result[open] [data-figure="${name}"]`).textContent();
  const torque = page.getByRole("figure", { name: "Largest torque (T)" }),
    points = async () => Number(await torque.getAttribute("data-points"));
  const openForm = async (path) => (await page.goto(path), await page.locator("form:not([inert])").waitFor());
  const downloaded = async (click) =>
    Deno.readFileSync(await (await Promise.all([page.waitForEvent("download"), click()]))[0].path());
  const pixel = (x, y) =>
    page.locator(".map canvas").evaluate(
      (canvas, [x, y]) => [...canvas.getContext("2d").getImageData(x * canvas.width, y * canvas.height, 1, 1).data],
      [x, y],
    );
  const linePixels = () =>
    torque.locator("canvas").evaluate((canvas) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((red, at) => at % 4 === 0 && data[at + 3] > 200 && data[at + 2] - red > 100).length;
    });

  await step("one click relaxes the disk, and the page draws it", async () => {
    await page.goto("/");
    await press("Run Skyrmion in a disk");
    near(parseFloat(await figure("energy")), DISK_ENERGY / meV, 1e-4);
    assertEquals([await figure("state"), await figure("topological charge")], ["a minimum", "-0.919893"]);
    await page.getByLabel("arrows", { exact: true }).uncheck();
    await until(
      "the final map",
      async () => String(await pixel(0.505, 0.495)) === "28,78,160,255" && (await pixel(0.525, 0.495))[0] > 200,
    );
    assertEquals([await pixel(0.25, 0.5), await pixel(0.02, 0.02)], [[178, 30, 44, 255], [0, 0, 0, 0]]);
    await until("the torque's line", async () => await linePixels() > 150);
    await page.locator(".map canvas").hover({ position: { x: 2, y: 2 } });
    await page.getByText(/site \(0, 99\).*empty/s).waitFor();
    await page.getByRole("slider").press("Home");
    await until("the start's map", async () => String(await pixel(0.525, 0.495)) === "28,78,160,255");
    assertEquals(readOvf(await downloaded(() => page.getByText("Spins (OVF)").click()))[0].nodes, [100, 100, 1]);
  });

  await step("cursors and zoom are linked", async () => {
    const { x, y, width } = await torque.locator(".u-over").boundingBox(),
      other = page.getByRole("figure", { name: "Mean spin" });
    const stepAt = async (part) => {
      await page.mouse.move(x + part * width, y + 20);
      await page.waitForTimeout(100);
      return Number(await other.locator(".u-value").first().textContent());
    };
    const middle = await stepAt(0.5);
    await page.mouse.down(), await stepAt(0.9), await page.mouse.up();
    assert(middle > 50 && await stepAt(0.05) >= middle);
  });

  await step("the form adds a region and grains, and varies constants by them", async () => {
    await openForm("/new?preset=domain-wall");
    await press("Add region");
    await field("regions[0].name").fill("middle");
    await field("regions[0].shape.radius").fill("3 nm");
    await press("Add grains");
    await field("grains.size").fill("2 nm");
    await press("By region interactions[2].Ku");
    await field("interactions[2].Ku.middle").fill("0.3 meV");
    await press("By grain interactions[1].D");
    await field("interactions[1].D.spread").fill("0.05");
    await press("Run");
    assertEquals((await figure("mean in middle")).split(", ").length, 3);
  });

  await step("a long run's trace grows, survives a reload, shows in eight tabs and stops", async () => {
    await page.goto(`/runs/${(await server.call("api/runs", endless())).json.id}`);
    const first = await until("a trace", points);
    await until("a longer trace", async () => await points() > first);
    await page.reload();
    await until("the trace again", async () => await points() > first);
    const tabs = [];
    for (let count = 0; count < 7; count++) {
      tabs.push(await page.context().newPage());
      await tabs[count].goto(page.url(), { timeout: 20_000 });
      await tabs[count].locator(".heading .badge.running").waitFor();
    }
    for (const tab of tabs) await tab.close();
    await press("Stop");
    await page.getByText("Not converged: it was stopped").waitFor();
    await page.locator(".heading .badge.stopped").waitFor();
  });

  await step("one click compares three drivers", async () => {
    await page.goto("/");
    await press("Compare drivers on Domain wall");
    await page.waitForURL(/compare/);
    await until("three finished runs", async () => await page.locator(".badge.done").count() === 3);
    assertEquals((await torque.locator(".u-label").allTextContents()).slice(1), [
      "steepest descent",
      "fixed step",
      "LLG",
    ]);
    const energies = await page.locator(".runs tbody td:last-child").allTextContents();
    assertEquals(energies.length, 3);
    for (const text of energies) near(parseFloat(text), CHAIN_ENERGY / meV, 1e-5);
  });

  await step("the form shows an error beside its field, and runs from an uploaded state", async () => {
    await openForm("/new?preset=domain-wall");
    await field("interactions[0].J").fill("5.88");
    assertMatch(await page.locator(".field:has([aria-invalid=true]) .error").textContent(), /5.88 has no unit/);
    await field("interactions[0].J").fill("5.88 meV");
    const sim = chain();
    await minimise(sim, { stoppingTorque: 1e-7 });
    await field("initial.type").selectOption("file");
    await page.getByLabel("OVF or NPY file").setInputFiles({
      name: "m.npy",
      mimeType: "application/octet-stream",
      buffer: Buffer.from(writeNpy(sim)),
    });
    await page.getByText("KiB is loaded").waitFor();
    await field("mesh.nx").press("Enter");
    assertEquals([await figure("steps"), await figure("state")], ["0", "a minimum"]);
  });

  await step("a dropped problem fills the form, and can be downloaded", async () => {
    await openForm("/new?preset=vortex");
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      return transfer.items.add(new File([text], "disk.toml")), transfer;
    }, Deno.readTextFileSync(`${ROOT}tests/fixtures/disk.toml`));
    await page.dispatchEvent("form", "drop", { dataTransfer });
    await field("material.muS").fill("2 muB");
    assertMatch(
      new TextDecoder().decode(await downloaded(() => press("Download"))),
      /muS = "2 muB"[^]*driver = "steepestDescent"/,
    );
  });

  await step("a script's runs appear in the list, with a band's path and a loop", async () => {
    await page.goto("/");
    await runProblem(preset("skyrmion-collapse"), { out: `${runs}/band` });
    await page.getByRole("link", { name: "Skyrmion collapse", exact: true }).click();
    assertEquals(await page.getByRole("figure", { name: "Energy along the path" }).getAttribute("data-points"), "16");
    await page.getByRole("slider", { name: "Image" }).press("End");
    await page.getByText("m = (0.000, 0.000, 1.000)").waitFor();
    const stages = [{ driver: "hysteresis", from: ["1 T", "0 T", "5 T"], to: ["1 T", "0 T", "-5 T"], count: 9 }];
    await runProblem(oneSpin({ stages }), { out: `${runs}/loop` });
    await page.goto("/runs/loop");
    await page.getByText("field rising").waitFor();
  });

  await step("a sweep is a curve or a map, and a click opens a point's run", async () => {
    const fields = { "interactions[1].B[0]": ["0 T", "1 T", "2 T"] };
    await sweep(oneSpin({ sweep: fields }), { out: `${runs}/curve` });
    await sweep(oneSpin({ sweep: { ...fields, "material.muS": ["3 muB", "6 muB"] } }), { out: `${runs}/map` });
    await page.goto("/sweeps/curve");
    await page.locator(".u-over").hover(), await page.waitForTimeout(100), await page.locator(".u-over").click();
    assertMatch(await figure("mean spin"), /^0.2118/);
    await page.goto("/sweeps/map");
    await page.getByRole("link", { name: /^2 T, 6 muB/ }).click();
    assertMatch(await figure("mean spin"), /^0.8471/);
  });

  await step("the theme switches and is kept, and a tablet needs no sideways scrolling", async () => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor),
      light = await background();
    await press("Dark theme");
    await page.setViewportSize({ width: 768, height: 1024 });
    for (const path of ["/", "/new", "/runs/band", "/sweeps/map"]) {
      await page.goto(path), await page.locator(".card").first().waitFor();
      assert(
        await background() !== light && await page.evaluate(() => document.documentElement.scrollWidth) <= 768,
        path,
      );
    }
  });
}, needing("Chromium", browserPath));
