// node scenarios.mjs ORIGIN SCENARIO FACTS; pages_test.cc builds the network for each.
import assert from 'node:assert/strict';
import { inspect, screenshot, sees, withBrowser } from './browser.mjs';

const [origin, name, json] = process.argv.slice(2);
const facts = JSON.parse(json);
const pathOf = did => `/?did=${encodeURIComponent(did)}`;
const region = (page, label) => page.getByRole('region', { name: label, exact: true });
const link = (within, label) => within.getByRole('link', { name: label }).first();

async function tabTo(page, text) {
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if (await page.evaluate(() => document.activeElement.textContent) === text) return;
  }
  assert.fail(`the keyboard does not reach ${text}`);
}

const scenarios = {
  async walk(open) {
    const page = await open('/');
    await sees(page, 'Show more');
    await page.getByText('Show more').click();
    await page.locator('.hit').nth(25).waitFor();
    await page.getByRole('searchbox').pressSequentially('baby sho');
    await sees(page, /^2 results$/);
    await link(page, 'United Kingdom 1').click();
    await sees(page, /^1 result$/);

    const shared = await open(page.url().slice(origin.length));
    await sees(shared, /^1 result$/);
    assert.equal(await shared.getByRole('searchbox').inputValue(), 'baby sho');
    await tabTo(shared, 'Little Wrens');
    await shared.keyboard.press('Enter');
    const card = region(shared, 'Proof of Trust');
    for (const text of [/^Trusted$/, /^Production$/, 'Little Wrens Ltd', facts.trusted]) await sees(card, text);
    await sees(region(shared, 'Credentials'), 'baby shoes');
    await sees(region(shared, 'History'), 'First seen');

    await link(region(shared, 'Trust chain'), /Ecosystem.*Ecommerce Global/).focus();
    await shared.keyboard.press('Enter');
    await sees(region(shared, 'Governance framework'), 'Digest matches');
    await sees(shared, 'EcommerceRetailCredential');
    await sees(shared.locator('.tree li li'), 'Issuer');
    await shared.goBack();
    await card.waitFor();

    await page.getByRole('searchbox').fill(facts.forged);
    await page.keyboard.press('Enter');
    await sees(region(page, 'What to fix'), 'Change nothing in it after it is signed');
    await region(page, 'Checks').getByRole('img', { name: 'Not checked' }).first().waitFor();
  },

  async everyScreen(open) {
    const screens = [
      ['search', '/?q=identity', 'Kide Identity'],
      ['nothing', '/?q=zzzz', 'Nothing matches'],
      ['service', pathOf(facts.trusted), 'First seen'],
      ['untrusted', pathOf(facts.forged), 'What to fix'],
      ['untracked', pathOf('did:web:nobody.example'), 'Not tracked'],
      ['error', pathOf('nobody'), 'must be a DID'],
      ['ecosystem', '/?ecosystem=8', 'Issuer grantor'],
      ['status', '/?view=status', 'HTTP 404'],
    ];
    const phone = { viewport: { width: 375, height: 740 }, isMobile: true, hasTouch: true, colorScheme: 'dark' };
    for (const [device, options] of Object.entries({ desk: {}, phone })) {
      const page = await open('/', options);
      for (const [screen, path, text] of screens) {
        await page.goto(origin + path);
        await sees(page, text);
        await inspect(page, `${screen}-${device}`);
      }
    }
  },

  async viewers(open) {
    const editor = await open('/graphiql');
    await sees(editor, 'AIAssistantCredential');
    await editor.getByRole('tab', { name: 'Hotels' }).click();
    await sees(editor, 'HotelCredential');
    await editor.getByRole('button', { name: /Execute query/ }).click();
    await sees(editor, 'Auberge du Phare Bleu');
    assert.equal(await editor.getByRole('tab').count(), 6);
    await screenshot(editor, 'graphiql');

    const docs = await open('/docs');
    await sees(docs, 'Is this DID a Verifiable Service?');
    await screenshot(docs, 'docs');
    await docs.getByText("The program's version").click();
    await docs.getByRole('button', { name: 'Try it out' }).click();
    await docs.getByRole('button', { name: 'Execute' }).click();
    await sees(docs.locator('.live-responses-table'), '"vtr"');
  },

  async flip(open) {
    // With its long timer off the page cannot poll, so only the stream can tell it.
    const page = await open('/');
    await page.addInitScript(() => {
      const { setTimeout } = window;
      window.setTimeout = (action, delay) => (delay >= 30_000 ? 0 : setTimeout(action, delay));
    });
    await page.goto(origin + pathOf(facts.did));
    const status = await open('/?view=status');
    const card = region(page, 'Proof of Trust');
    await sees(card, /^Trusted$/);
    for (const each of [page, status]) await sees(each, /^Live$/);

    console.log('cue: withdraw');
    await sees(card, /^Untrusted$/);
    await sees(region(page, 'History'), 'Was trusted');
    await sees(region(page, 'What to fix'), 'answer 200');
    await sees(region(status, 'Verdict changes'), facts.did);
    await sees(region(status, 'Failing resources'), 'HTTP 404');
    await screenshot(page, 'flipped');

    console.log('cue: stop');
    await sees(card, 'Not live');
    await sees(status.getByRole('alert'), 'does not answer');
    console.log('cue: start');
    await sees(card, /^Live$/);
    await sees(status, 'Committed block');
  },

  async hostile(open, faults) {
    const page = await open('/?q=mallory');
    const isInert = async screen => {
      await inspect(page, screen);
      assert.equal(await page.evaluate(() => window.pwned), undefined);
      assert.equal(await page.locator('main script, main img:not(.logo), main a:not([href^="?"], [href="./"])').count(), 0);
    };
    await sees(page, "Mallory's twin");
    await sees(page, `Mallory ${facts.attack}`);
    await isInert('hostile-search');

    await page.goto(origin + pathOf(facts.did));
    const card = region(page, 'Proof of Trust');
    await sees(card.getByRole('heading'), facts.attack);
    await sees(card.locator('strong'), 'Bold');
    await sees(card, '[click](javascript:window.pwned=1) ![pixel](https://tracker.example/p.png)');
    await sees(page.locator('.unsigned', { hasText: 'Admiral' }), 'Not signed');
    await page.locator('img.logo').evaluate(image => image.decode());
    const logo = await page.locator('img.logo').evaluate(image => image.src);
    await isInert('hostile-service');

    await link(card, 'Mallory').click();
    await sees(page, 'javascript:window.pwned=1');
    await sees(page, 'Digest does not match');
    await sees(page, '2 permissions');
    await isInert('hostile-ecosystem');
    assert.deepEqual(faults, []);

    // The policy holds even if a page were to slip, and the logo is inert on its own too.
    await assert.rejects(page.evaluate(() => void document.body.insertAdjacentHTML('afterend', '<b>')), /TrustedHTML/);
    await page.goto(logo);
    assert.equal(await page.evaluate(() => window.pwned), undefined);
    faults.length = 0;
  },
};

await withBrowser(origin, scenarios[name]);
