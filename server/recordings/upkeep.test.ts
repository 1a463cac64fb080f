import { SYSTEM } from '../../shared/meeting/feature';
import { isRecording } from '../../shared/meeting/recordings/documents';
import { TestMeeting } from '../../tests/support/meeting';
import { warnOfLowDisk } from './upkeep';

test('moderators are warned of a low disk, and recording stops before it is full', async () => {
  const meeting = new TestMeeting({ recorded: true, settings: { autoStartRecording: true } });
  meeting.join('Ana', 'MODERATOR');
  meeting.join('Bo');
  const withFree = (megabytes) =>
    warnOfLowDisk({
      store: { files: { freeBytes: async () => megabytes * 2 ** 20 } },
      mirror: { all: () => [meeting] },
      engine: { owns: () => true },
      requests: { call: async (_id, ...call) => meeting.call(SYSTEM, ...call) },
    });
  const resume = () => meeting.call('ana', 'recordings.set', { recording: true });

  await withFree(900);
  expect(meeting.seenBy('ana', 'diskWarnings')).toMatchObject([{ full: false }]);
  expect(meeting.seenBy('bo', 'diskWarnings')).toEqual([]);
  expect(isRecording(meeting.state)).toBe(true);
  await withFree(100);
  expect(isRecording(meeting.state)).toBe(false);
  expect(resume().error.code).toBe('disk_full');
  await withFree(5000);
  expect(meeting.all('diskWarnings')).toEqual([]);
  expect(resume().ok).toBe(true);
});
