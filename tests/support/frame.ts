/** What a screen reader has been given to say in the last few seconds. */
export const spoken = (page, urgency = 'polite') => page.locator(`[aria-live=${urgency}]`);

export async function chooseFromMore(page, name) {
  await page.getByRole('button', { name: 'More', exact: true }).click();
  await page.getByRole('menu').getByText(name, { exact: true }).click();
}
