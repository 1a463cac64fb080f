import { sizeUnder, StrainGauge } from './quality';

function strainsFor(losses) {
  const gauge = new StrainGauge();
  return losses.map((incomingLoss) =>
    gauge.take({ incomingLoss, outgoingLoss: 0, roundTripSeconds: 0 }),
  );
}

test('video gives way step by step while loss is heavy, and comes back more slowly', () => {
  const strains = strainsFor([0, 0.2, 0.2, 0.2, 0.2, ...Array(15).fill(0)]);
  expect(strains.slice(0, 5)).toEqual(['none', 'smallCameras', 'noCameras', 'noVideo', 'noVideo']);
  expect([8, 9, 14, 19].map((at) => strains[at])).toEqual([
    'noVideo',
    'noCameras',
    'smallCameras',
    'none',
  ]);
});

test('light loss only makes cameras small, however long it lasts', () => {
  expect(new Set(strainsFor(Array(20).fill(0.05)))).toEqual(new Set(['smallCameras']));
});

test('a shared screen is the last picture to go', () => {
  const sizes = (strain) =>
    ['camera', 'screen'].map((source) => sizeUnder(strain, { source, size: 'large' }));
  expect(['smallCameras', 'noCameras', 'noVideo'].map(sizes)).toEqual([
    ['small', 'large'],
    ['none', 'large'],
    ['none', 'none'],
  ]);
});
