import { seededRandom } from '../support/meeting';
import { Classroom } from './classroom';
import { Site } from './site';

type Fault = (room: Classroom) => Promise<void>;

const SEED = process.env.FAULT_SEED ?? '1';
/** Further faults, chosen by the seed, after each has had its turn. */
const ROUNDS = Number(process.env.FAULT_ROUNDS ?? 0);
const FAULT_LIMIT_MS = 120_000;
const SIGNS_OF_A_BUG =
  /.*(Unhandled rejection|rule failed|call failed|listener failed|mirror failed).*/g;

/** Runs one class through every fault in turn, and checks it after each. */
export function faultSuite(
  start: (site: Site) => Promise<void>,
  faults: Record<string, Fault>,
): void {
  const site = new Site();
  const room = new Classroom(site, SEED);
  const names = Object.keys(faults);
  const random = seededRandom(`order ${SEED}`);
  const rounds = Array.from({ length: ROUNDS }, () => room.pick(names, random));

  beforeAll(async () => {
    await start(site);
    await room.open();
  }, FAULT_LIMIT_MS);

  afterAll(async () => {
    room.close();
    await site.stop();
  });

  it.each([...names, ...rounds])(
    `loses and repeats nothing when %s (seed ${SEED})`,
    async (name) => {
      room.startActing();
      await room.progress(1);
      await faults[name](room);
      await room.progress();
      await room.settleAndCheck();
      for (const { child, output } of site.nodes) {
        expect([child.exitCode, output.match(SIGNS_OF_A_BUG)]).toEqual([null, null]);
      }
    },
    FAULT_LIMIT_MS,
  );

  it('keeps no ghost of those who vanished', () => room.checkNoGhostRemains(), FAULT_LIMIT_MS);
}
