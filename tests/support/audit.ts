import { expect } from '@playwright/test';
import axe from 'axe-core';

/** The phones are as small as WCAG asks: 320 px wide, and a desktop at 400% zoom. */
const LAYOUTS = {
  'desktop-portrait': { width: 820, height: 1180 },
  'phone-portrait': { width: 320, height: 640 },
  'phone-landscape': { width: 640, height: 320 },
  'desktop-landscape': { width: 1280, height: 800 },
};

/** Runs in the page. A theme changes only colours, so the dark one is checked for those alone. */
async function findFaults() {
  const run = async (theme, options) => {
    document.documentElement.dataset.theme = theme;
    const { violations } = await window.axe.run({ resultTypes: ['violations'], ...options });
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(
        ({ html, failureSummary }) => `${theme} ${id}: ${html.slice(0, 160)} ${failureSummary}`,
      ),
    );
  };
  const wider = [...document.querySelectorAll('html, .shell, .panel, .dialog-body, .cards')].filter(
    ({ clientWidth, scrollWidth }) => scrollWidth > clientWidth + 1,
  );
  return [
    ...wider.map((element) => `scrolls sideways: ${element.className || element.tagName}`),
    ...(await run('dark', { runOnly: ['color-contrast', 'link-in-text-block'] })),
    ...(await run('light', { rules: { 'target-size': { enabled: true } } })),
  ];
}

/** Checks what is on screen in four layouts, light and dark. `reopen` runs in each layout. */
export async function audit(page, name, reopen) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const faults = [];
  for (const [layout, size] of Object.entries(LAYOUTS)) {
    await page.setViewportSize(size);
    await expect(page.locator('html')).toHaveAttribute('data-layout', layout);
    await reopen?.();
    faults.push(...(await page.evaluate(findFaults)).map((fault) => `${layout} ${fault}`));
  }
  expect.soft(faults, name).toEqual([]);
}
