// Chromium, with every page watched for errors, breaches of its policy, and requests to other hosts.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';

export async function withBrowser(origin, scenario) {
  const browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
  const faults = [];
  const open = async (path, options = {}) => {
    const context = await browser.newContext({ viewport: { width: 1180, height: 860 }, ...options });
    context.setDefaultTimeout(50_000);
    await context.route(url => url.origin !== origin, route => {
      faults.push(`a request to ${route.request().url()}`);
      return route.abort();
    });
    const page = await context.newPage();
    page.on('pageerror', error => faults.push(error.message));
    page.on('console', message => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    await page.goto(origin + path);
    return page;
  };
  try {
    await scenario(open, faults);
    assert.deepEqual(faults, []);
  } catch (error) {
    console.log(faults);
    for (const context of browser.contexts()) await screenshot(context.pages()[0], 'failure');
    throw error;
  } finally {
    await browser.close();
  }
}

export const sees = (within, text) => within.getByText(text).first().waitFor();

export async function screenshot(page, name, options = { fullPage: true }) {
  const folder = process.env.VTR_SCREENSHOTS;
  if (folder) await page.screenshot({ path: join(folder, `${name}.png`), caret: 'initial', ...options });
}

/** It fits its screen, and breaks no rule of WCAG 2.1 AA that a program can check. */
export async function inspect(page, name) {
  await page.locator('.loading').first().waitFor({ state: 'detached' });
  await screenshot(page, name);
  assert(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() =>
    window.axe.run({ preload: false, runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'] }));
  assert.deepEqual(violations.map(({ id, nodes }) => `${name}: ${id} in ${nodes[0].html}`), []);
}
