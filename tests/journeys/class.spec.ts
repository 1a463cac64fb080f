import { expect, PHONE, test } from '../support/browser';
import { button, expectToHear, probed } from '../support/mediaProbe';
import { SET_UPS, startOn } from '../support/setUps';
import { textDeck } from '../support/textDeck';

const strokes = (page) => page.locator('[data-shape=pencil]');
const lines = (page) => page.getByRole('complementary').getByText(/^Line \d$/);

async function say(page, text) {
  await page.getByRole('textbox', { name: 'Message' }).fill(text);
  await page.keyboard.press('Enter');
}

async function expectTheClass(page, chat) {
  await expect(page.getByRole('main')).toContainText('Neap tides');
  await expect(strokes(page)).toHaveCount(1);
  await expect(lines(page)).toHaveText(chat);
  await expectToHear(page, ['Ana']);
}

for (const setUp of SET_UPS) {
  test(`on ${setUp}, a class is held and outlasts kill -9`, async ({ enter }) => {
    const { server, stop } = await startOn(setUp);
    try {
      const meeting = await server.createMeeting();
      const ana = await enter(meeting.join('Ana', 'MODERATOR'), probed('Ana'));
      const bo = await enter(meeting.join('Bo'), probed('Bo'));

      await test.step('slides, a stroke as it grows, chat and sound arrive', async () => {
        const { name, content: buffer } = await textDeck(['Spring tides', 'Neap tides']);
        const choosing = ana.waitForEvent('filechooser');
        await button(ana, 'Upload slides').click();
        await (await choosing).setFiles({ name, mimeType: 'application/pdf', buffer });
        await expect(bo.getByRole('main')).toContainText('Spring tides');
        await button(ana, 'Microphone').click();
        await button(ana, 'Next slide').click();
        await expect(ana.getByRole('main')).toContainText('Neap tides');
        await button(ana, 'Pencil').click();
        await ana.mouse.move(300, 350);
        await ana.mouse.down();
        await ana.mouse.move(500, 420, { steps: 5 });
        await expect(strokes(bo)).toHaveCount(1);
        await ana.mouse.up();
        await say(ana, 'Line 1');
        await expectTheClass(bo, ['Line 1']);
      });

      const cy = await enter(meeting.join('Cy'), { ...PHONE, ...probed('Cy') });
      await test.step('a late joiner on a phone has the same', () =>
        expectTheClass(cy, ['Line 1']));

      await test.step('what is typed while the server is dead arrives once, in order', async () => {
        await server.kill('SIGKILL');
        await say(bo, 'Line 2');
        await say(bo, 'Line 3');
        await server.start();
        for (const page of [bo, cy]) await expectTheClass(page, ['Line 1', 'Line 2', 'Line 3']);
        await expect(button(ana, 'Microphone')).toHaveAttribute('aria-pressed', 'true');
      });

      await test.step('a reload returns to the same seat', async () => {
        await bo.reload();
        await expectTheClass(bo, ['Line 1', 'Line 2', 'Line 3']);
        const { participantCount } = await server.api('getMeetingInfo', {
          meetingID: meeting.meetingID,
        });
        expect(participantCount).toBe('3');
      });
    } finally {
      await stop();
    }
  });
}
