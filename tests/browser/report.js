// Checks the pages named on the command line. See `run` beside this file.
"use strict";
const assert = require("node:assert/strict");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

const SCREENS = { desktop: { width: 1280, height: 800 }, phone: { width: 375, height: 700 } };

/** The frames of which something is shown, and what is drawn in them. */
const visible = (page) =>
  page.$$eval(".player [data-frame]:not([display])", (groups) => ({
    frames: [...new Set(groups.map((group) => Number(group.dataset.frame)))],
    drawing: groups.map((group) => group.innerHTML).join(""),
  }));

async function workControls(page) {
  const [button, slider] = [page.getByRole("button"), page.getByRole("slider")];
  const start = await visible(page);
  assert.deepEqual(start.frames, [0]);

  await button.click();
  await page.waitForFunction(() => document.querySelector("input").valueAsNumber > 2);
  assert.equal(await button.textContent(), "Pause");
  await button.click();
  const paused = await slider.inputValue();
  await page.waitForTimeout(200);
  assert.equal(await slider.inputValue(), paused, "Pause stops the motion");

  await slider.fill("10");
  await slider.press("ArrowRight");
  const moved = await visible(page);
  assert.deepEqual(moved.frames, [11]);
  assert.notEqual(moved.drawing, start.drawing, "the slider moves the drawing");
}

async function check(browser, file, screen, colorScheme) {
  const page = await browser.newPage({ viewport: SCREENS[screen], colorScheme, offline: true });
  const url = pathToFileURL(file).href;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() === url || faults.push(request.url()));
  await page.goto(url);

  const verdict = await page.locator("h1 + p").boundingBox();
  assert.ok(verdict.y + verdict.height < SCREENS[screen].height, "the verdict is on the first screen");
  const width = await page.evaluate(() => document.documentElement.scrollWidth);
  assert.ok(width <= SCREENS[screen].width, `the page is ${width} pixels wide`);
  assert.ok((await page.locator("math").first().boundingBox()).width > 0, "MathML is typeset");
  await workControls(page);
  assert.deepEqual(faults, []);

  const path = file.replace(/\.html$/, `-${screen}-${colorScheme}.png`);
  await page.screenshot({ path, fullPage: true });
  await page.close();
}

async function main() {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
  try {
    for (const file of process.argv.slice(2)) {
      for (const screen of Object.keys(SCREENS)) {
        await check(browser, file, screen, "light");
        await check(browser, file, screen, "dark");
      }
      console.log(`ok  ${file}`);
    }
  } finally {
    await browser.close();
  }
}

main();
