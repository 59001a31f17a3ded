/** The workbench in Debian's Chromium, as one visit. SCREENSHOTS=FOLDER keeps a picture of each view in both themes. */
import { chromium } from 'playwright-core';
import { afterAll, afterEach, expect, test } from 'vitest';
import { start } from '../../dist/index.js';

const server = await start({ http_port: 0 });
const site = `http://127.0.0.1:${server.httpPort}/`;
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium' });
const page = await browser.newPage({ viewport: { width: 1440, height: 960 } });
page.setDefaultTimeout(60_000);

const faults: string[] = [];
page.on('pageerror', (error) => faults.push(error.message));
page.on('console', (message) => /Security Policy|Trusted/.test(message.text()) && faults.push(message.text()));
page.on('request', (request) => request.url().startsWith(site) || faults.push(request.url()));

afterEach(() => expect(faults.splice(0)).toEqual([]));
afterAll(async () => {
  await browser.close();
  await server.close();
});

const view = page.locator('main:visible');
const click = (name: string) => page.getByRole('button', { name, exact: true }).click();
const see = (selector: string, hasText: string | RegExp) => view.locator(selector, { hasText }).first().waitFor();
const texts = (selector: string) => view.locator(selector).allInnerTexts();

async function enter(editor: string, sql: string, key: string) {
  await page.getByRole('textbox', { name: editor, exact: true }).fill(sql);
  await page.keyboard.press(key);
}

async function screenshot(name: string) {
  if (!process.env.SCREENSHOTS) return;
  await page.mouse.move(0, 0);
  for (const theme of ['light', 'dark']) {
    await page.evaluate(`document.documentElement.dataset.theme = '${theme}'`);
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}-${theme}.png` });
  }
}

test('signing in', async () => {
  await page.goto(site);
  await page.getByLabel('Password').fill('wrong');
  await click('Sign in');
  await see('[role=alert]', "Access denied for user 'root'@'localhost'");
  await screenshot('sign-in');
  await page.getByLabel('Password').fill('');
  await click('Sign in');
  await see('h3', 'No tables yet');
  await screenshot('empty');
});

test('Query loads the sample, and runs a query on it', async () => {
  await click('Load a sample database');
  await view.locator('summary', { hasText: 'orders' }).click();
  await see('.entry', 'placed_at');
  await click('Run');
  await see('.results .note', '50 rows');
  expect(await texts('.results tbody tr:first-child td')).toEqual(['1', 'Ana Birch', 'JP', '19', '5323.00', '']);
  await screenshot('query');
});

test('data is shown as text, and errors with their number', async () => {
  const markup = '<img src=x><script>alert(1)</script>';
  await enter('SQL', `SELECT '${markup}' AS \`<b>name</b>\`; SELECT nothing`, 'Control+Enter');
  await see('[role=alert]', 'Error 1054');
  await screenshot('error');
  await view.locator('.tabs button').first().click();
  await see('td', markup);
  await see('th', '<b>name</b>');
  expect(await view.locator('.results :is(img, script, b)').count()).toBe(0);
});

test('Plan draws the plan, and tries the advice beside it', async () => {
  await page.keyboard.press('Alt+2');
  await click('Run and measure');
  await see('.step', /Table scan.*actual 20,000/);
  await click('What if');
  await see('.badge', 'cheaper');
  expect(await texts('.plans h2')).toEqual(['Before', 'After']);
  await see('.step', /Index range scan.*idx_status_total/);
  await see('.alternatives tr', /scan.*rejected/);
  await screenshot('plan');
});

test('Locks shows who holds what, and who waits', async () => {
  await page.keyboard.press('Alt+3');
  await click('Start');
  await see('.owner-a .mark.record', 'X');
  await click('Next step');
  await see('.owner-b .mark.waiting', 'insert');
  await see('.wait', /B waits for A in accounts\.PRIMARY.*\(20, 30\]/);
  await see('.badge', 'Waiting');
  await enter('Console C', 'BEGIN; UPDATE accounts SET balance = 0 WHERE id = 60', 'Enter');
  await see('.owner-c .mark.record', 'X');
  expect(await view.locator('tr.owner-a .mark.gap').count()).toBe(3);
  await screenshot('locks');
});

test("Storage goes down a tree, and back through a row's versions", async () => {
  await page.keyboard.press('Alt+4');
  await see('.tree-level', 'Leaves');
  await view.locator('.records .link').nth(1).click();
  await see('.facts', /Level\s*0/);
  await screenshot('storage');
  await view.locator('.sidebar button').first().click();
  await view.locator('.records tr', { hasText: 'Farah' }).getByRole('button').click();
  await see('.versions tr', /undo log.*committed.*600/);
  expect(await texts('.changed')).toEqual(['0']);
  await screenshot('versions');
});

test('Activity draws its charts, and lists the top statements', async () => {
  await page.keyboard.press('Alt+5');
  await see('.top-statements tr', 'INSERT INTO orders');
  await expect.poll(() => view.locator('.chart polyline').count(), { timeout: 20_000 }).toBe(6);
  await screenshot('activity');
});

test('the example of a deadlock ends in one', async () => {
  await page.keyboard.press('Alt+3');
  await view.getByLabel('Example').selectOption('A deadlock');
  await see('h3', 'No record is locked');
  await click('Start');
  await see('.owner-a .mark.record', 'X');
  await click('Next step');
  await see('.owner-b .mark.record', 'X');
  await click('Next step');
  await see('.wait', 'A waits for B');
  await click('Next step');
  await see('[role=alert]', 'Error 1213');
  await see('summary', 'Latest deadlock');
});

test('a reload keeps the login and the theme, and rolls back', async () => {
  await click('Switch theme');
  await page.reload();
  await see('h3', 'No record is locked');
  expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe('rgb(14, 16, 21)');
  await page.keyboard.press('?');
  await page.getByRole('dialog').waitFor();
  await screenshot('shortcuts');
  await page.keyboard.press('Escape');
  await click('Sign out');
  await see('h1', 'Infimum workbench');
});
