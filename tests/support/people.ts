import { expect } from '@playwright/test';

/** Collects all that the live regions say from now on, and gives what reads it. */
export async function listenTo(page) {
  await page.evaluate(() => {
    const heard = (window.heard = []);
    const observer = new MutationObserver((records) => {
      for (const { addedNodes } of records)
        heard.push(...[...addedNodes].map((node) => node.textContent));
    });
    for (const region of document.querySelectorAll('[aria-live]'))
      observer.observe(region, { childList: true });
  });
  return () => page.evaluate(() => window.heard);
}

export async function openPeople(page) {
  await page.getByRole('tab', { name: 'People' }).click();
  const list = page.getByRole('list', { name: 'People', exact: true });
  await expect(list.getByRole('button').first()).toBeVisible();
  return list;
}

/** Opens a menu, and chooses one of its items. */
export async function choose(opener, name) {
  await opener.click();
  await opener.page().getByRole('menu').getByText(name, { exact: true }).click();
}

export async function downloadedText(page, start) {
  const [download] = await Promise.all([page.waitForEvent('download'), start()]);
  const chunks = await (await download.createReadStream()).toArray();
  return Buffer.concat(chunks).toString();
}
