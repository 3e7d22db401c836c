import { mean, median, sampleCorrelation, sampleKurtosis, standardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { RadioState } from '../../../src/environment/radio-state.js';
import { sitesOf, worldOf } from '../../support/run.js';

/** The product's gains in dB, as [point][site]. */
function gainsDb(set, points, imported = {}) {
  const world = worldOf(set, imported);
  const { links } = new RadioState({
    ...world,
    population: { ...world.population, maxUsers: points.length },
  });
  links.placeAfresh(
    { xM: points.map(({ xM }) => xM), yM: points.map(({ yM }) => yM) },
    new Int32Array(points.length),
  );
  links.compute(0, points.length);
  return points.map((_, userIndex) =>
    world.layout.ids.map((_, site) => 10 * Math.log10(links.gainTo(userIndex, site))),
  );
}

function shadowsDb(set, points) {
  const plain = gainsDb({ ...set, 'radio.shadowing.sigma_db': 0 }, points);
  return gainsDb(set, points).map((row, i) => row.map((gainDb, site) => gainDb - plain[i][site]));
}

describe.each([true, false])('wrap-around %s', (wraps) => {
  const set = { 'network.site_distance_m': 4000, 'network.wrap_around': wraps };
  const random = new Random(1, 'test');
  const points = Array.from({ length: 6000 }, () => ({
    xM: random.between(-7000, 7000),
    yM: random.between(-7000, 7000),
  }));
  const here = shadowsDb(set, points);

  test('shadowing is normal with the given spread', () => {
    expect(Math.abs(mean(here.flat()))).toBeLessThan(0.3);
    expect(Math.abs(standardDeviation(here.flat()) - 8)).toBeLessThan(0.15);
    expect(Math.abs(sampleKurtosis(here.flat()))).toBeLessThan(0.1);
  });

  test.each([1, 5, 20, 50, 100, 250])('its correlation over %i m is exp(-distance/50 m)', (distanceM) => {
    const moved = points.map(({ xM, yM }, i) => ({
      xM: xM + distanceM * Math.cos(i),
      yM: yM + distanceM * Math.sin(i),
    }));
    const correlation = sampleCorrelation(here.flat(), shadowsDb(set, moved).flat());
    const expected = Math.exp(-distanceM / 50);
    expect(Math.abs(correlation - expected)).toBeLessThan(0.005 + 0.03 * (1 - expected));
  });

  test.each([0, 0.5, 0.9])('its correlation between sites is %d', (wanted) => {
    const values = shadowsDb({ ...set, 'radio.shadowing.site_correlation': wanted }, points);
    for (const site of [1, 2, 7, 18]) {
      const correlation = sampleCorrelation(
        values.map((row) => row[0]),
        values.map((row) => row[site]),
      );
      expect(Math.abs(correlation - wanted)).toBeLessThan(0.05);
    }
  });
});

test('a place has one gain whatever the order of reads, and another seed gives another', () => {
  const points = [10, 20, 30, 40, 50].map((xM) => ({ xM, yM: 2 * xM }));
  expect(gainsDb({}, points.toReversed()).toReversed()).toEqual(gainsDb({}, points));
  expect(gainsDb({ seed: 2 }, points)).not.toEqual(gainsDb({}, points));
});

test('no gain jumps where a user wraps around', () => {
  const { xM, yM } = worldOf().layout.area.torus.shift;
  const [before, after] = gainsDb(
    {},
    [0.499999, 0.500001].map((share) => ({ xM: share * xM, yM: share * yM })),
  );
  expect(Math.max(...before.map((gainDb, site) => Math.abs(gainDb - after[site])))).toBeLessThan(0.05);
});

describe.each([
  ['uma', 63, 6, 4],
  ['umi', 36, 7.82, 4],
])('%s', (model, decayM, blockedSigmaDb, inSightSigmaDb) => {
  // Many sites, each with one probe at the same distance. Lone sites are far enough apart to be independent.
  const spots = Array.from({ length: 40 }, (_, i) => [1000 * i, 0]);
  const probe = (groundM, extra, seed) =>
    gainsDb(
      { 'radio.path_loss': { model, line_of_sight: 'hard' }, seed, ...extra },
      spots.map(([xM]) => ({ xM, yM: groundM })),
      { sites: sitesOf(...spots) },
    ).map((row, i) => row[i]);
  const seeds = Array.from({ length: 50 }, (_, seed) => seed);

  test.each([40, 100, 300])(
    'the share in sight at %i m follows its formula, and each state has its own σ',
    (groundM) => {
      const plainDb = seeds.flatMap((seed) => probe(groundM, { 'radio.shadowing.sigma_db': 0 }, seed));
      const bestDb = Math.max(...plainDb);
      const inSight = plainDb.map((gainDb) => gainDb > bestDb - 1);
      const expected = 18 / groundM + (1 - 18 / groundM) * Math.exp(-groundM / decayM);
      expect(Math.abs(mean(inSight.map(Number)) - expected)).toBeLessThan(
        3.5 * Math.sqrt((expected * (1 - expected)) / plainDb.length),
      );
      if (groundM !== 40) return;
      const fullDb = seeds.flatMap((seed) => probe(groundM, {}, seed));
      expect(
        Math.abs(standardDeviation(fullDb.filter((_, i) => inSight[i])) / inSightSigmaDb - 1),
      ).toBeLessThan(0.1);
      expect(
        Math.abs(standardDeviation(fullDb.filter((_, i) => !inSight[i])) / blockedSigmaDb - 1),
      ).toBeLessThan(0.1);
    },
  );

  test('soft sight mixes the two gains where hard sight steps, and follows it elsewhere', () => {
    const points = Array.from({ length: 3000 }, (_, i) => ({ xM: 0.04 * i, yM: 60 }));
    const [hard, soft] = ['hard', 'soft'].map((state) =>
      gainsDb(
        {
          'radio.path_loss.model': model,
          'radio.path_loss.line_of_sight': state,
          'radio.shadowing.sigma_db': 0,
        },
        points,
      ),
    );
    const stepsDb = (rows) => rows.slice(1).flatMap((row, i) => row.map((db, site) => db - rows[i][site]));
    expect(Math.max(...stepsDb(soft).map(Math.abs))).toBeLessThan(1.5);
    const changes = stepsDb(hard).flatMap((stepDb, at) => (Math.abs(stepDb) > 5 ? [at] : []));
    expect(changes.length).toBeGreaterThan(5);
    const [hardDb, softDb] = [hard.flat(), soft.flat()];
    for (const at of changes) {
      // There the amplitude in sight is a half.
      const [blockedDb, inSightDb] = [hardDb[at], hardDb[at + 19]].sort((a, b) => a - b);
      const mixedDb = 10 * Math.log10(0.25 * 10 ** (inSightDb / 10) + 0.75 * 10 ** (blockedDb / 10));
      expect((softDb[at] - mixedDb) * (softDb[at + 19] - mixedDb)).toBeLessThan(1e-3);
    }
    expect(median(softDb.map((db, at) => Math.abs(db - hardDb[at])))).toBeLessThan(1);
  });

  test('the state does not flicker: it lasts tens of metres', () => {
    const points = Array.from({ length: 3000 }, (_, i) => ({ xM: 0.8 * i, yM: 60 }));
    const rows = gainsDb(
      { 'radio.path_loss': { model, line_of_sight: 'hard' }, 'radio.shadowing.sigma_db': 0 },
      points,
    );
    const flips = rows
      .slice(1)
      .flatMap((row, i) => row.filter((gainDb, site) => Math.abs(gainDb - rows[i][site]) > 5)).length;
    expect(flips).toBeGreaterThan(20);
    expect((19 * 2400) / flips).toBeGreaterThan(50);
  });
});
