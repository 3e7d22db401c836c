import { readFileSync } from 'node:fs';
import { mean, quantile, sampleCorrelation, standardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { Random } from '../../../src/core/random.js';
import { RadioState } from '../../../src/environment/radio-state.js';
import { makeWorld } from '../../../src/environment/world.js';
import { hexLayout } from '../../../src/geometry/hex-layout.js';
import { columnDb, elementDb } from '../../../src/radio/propagation/antenna.js';
import { buildingLossDb, drawIndoors } from '../../../src/radio/propagation/building.js';
import {
  COARSE_EXPONENTIAL,
  FieldPoint,
  makeField,
  normalTable,
} from '../../../src/radio/propagation/field.js';
import {
  lineOfSightProbability,
  pathLossDb,
  threeGppLoss,
} from '../../../src/radio/propagation/path-loss.js';
import { normalCdf } from '../../../src/radio/propagation/special.js';
import { loadScenario } from '../../../src/scenario/load.js';

const fixture = (name) =>
  JSON.parse(readFileSync(new URL(`../../fixtures/reference/${name}.json`, import.meta.url), 'utf8'));
const reference = fixture('sectors');
const calibration = fixture('3gpp-calibration');

test('the element, the column and the building are those of the reference', () => {
  for (const [zenithDeg, azimuthDeg, db] of reference.element)
    expect(elementDb(zenithDeg, azimuthDeg)).toBeCloseTo(db, 4);
  for (const [elements, tiltDeg, zenithDeg, db] of reference.column)
    expect(columnDb({ elements, tiltDeg }, zenithDeg)).toBeCloseTo(db, 4);
  for (const [kind, ghz, depthM, deviation, db] of reference.building)
    expect(buildingLossDb(kind, ghz, depthM, deviation)).toBeCloseTo(db, 4);
  expect(columnDb({ elements: 10, tiltDeg: 0 }, 90)).toBeCloseTo(10, 9);
});

test.each(reference.link)(
  '%s at %i m, on floor %i and %i m indoors',
  (model, groundM, floor, depthM, losDb, nlosDb, chance) => {
    const loss = threeGppLoss(model, 6, 10, { building: 'low-loss', floor, depthM, lossDb: 13 });
    expect(pathLossDb(loss, groundM, true)).toBeCloseTo(losDb + 13, 4);
    expect(pathLossDb(loss, groundM, false)).toBeCloseTo(nlosDb + 13, 4);
    expect(lineOfSightProbability(loss, groundM)).toBeCloseTo(chance, 5);
  },
);

test('floors, depths and buildings have their distributions', () => {
  const random = new Random(1, 'buildings');
  const drawn = Array.from({ length: 20_000 }, () => drawIndoors(random, 6, 0.25));
  const high = drawn.filter(({ building }) => building === 'high-loss');
  expect(high.length / drawn.length).toBeCloseTo(0.25, 1.7);
  expect(mean(drawn.map(({ floor }) => floor))).toBeCloseTo(2.5, 1);
  expect(Math.max(...drawn.map(({ floor }) => floor))).toBe(7);
  expect(mean(drawn.map(({ depthM }) => depthM))).toBeCloseTo(25 / 3, 0.6);
  expect(standardDeviation(high.map(({ lossDb, depthM }) => lossDb - depthM / 2))).toBeCloseTo(6.5, 0.4);
});

test.each(['uma', 'umi'])("calibration-%s follows 3GPP's curves", (model) => {
  const scenario = loadScenario(`calibration-${model}`, {});
  const world = makeWorld(scenario, { movement: null, sites: null });
  const { links } = new RadioState(world);
  const starts = world.population.stays.map((stay) => stay.path().next().value);
  links.placeAfresh(
    { xM: starts.map(({ xM }) => xM), yM: starts.map(({ yM }) => yM) },
    new Int32Array(starts.length),
  );
  links.compute(0, starts.length);
  const noise = 10 ** ((-174 + 10 * Math.log10(20e6) + 9 - scenario.radio.downlink_power_dbm) / 10);
  const users = starts.map((_, user) => {
    const best = links.strongest[user];
    const others = (links.row(user).gains as Float32Array).reduce((sum, gain) => sum + gain) - best;
    return {
      coupling_loss_db: -10 * Math.log10(best),
      geometry_db: 10 * Math.log10(best / (others + noise)),
    };
  });
  for (const [measure, withinDb] of Object.entries({ coupling_loss_db: 1.5, geometry_db: 1 })) {
    const found = quantile(
      users.map((user) => user[measure]),
      calibration.percentiles.map((percent) => percent / 100),
    );
    found.forEach((db, i) => expect(Math.abs(db - calibration[model][measure][i])).toBeLessThan(withinDb));
  }
});

// Table 7.8-5's setting: pairs of indoor users in one UMi cell.
test.each([1, 5, 10, 20, 50])('line of sight %i m apart is correlated as in the standard', (apartM) => {
  const [random, table] = [new Random(apartM, 'pairs'), normalTable(1, 20)];
  const { area } = hexLayout({ cells: 1, siteDistanceM: 200, wrapAround: false });
  const [fields, states] = [
    [[], []],
    [[], []],
  ];
  while (fields[0].length < 20_000) {
    const [from, angle] = [area.sample(random), random.between(0, 2 * Math.PI)];
    const to = { xM: from.xM + apartM * Math.cos(angle), yM: from.yM + apartM * Math.sin(angle) };
    if (!area.contains(to.xM, to.yM)) continue;
    const field = makeField(COARSE_EXPONENTIAL, 50, null, random);
    const loss = threeGppLoss('umi', 30, 10, drawIndoors(random, 30, 0));
    [from, to].forEach(({ xM, yM }, end) => {
      const [point, chance] = [
        new FieldPoint(field, table, xM, yM),
        lineOfSightProbability(loss, Math.hypot(xM, yM)),
      ];
      for (let channel = 0; channel < 10; channel++) {
        fields[end].push(point.value(channel));
        states[end].push(Number(normalCdf(point.value(channel)) <= chance));
      }
    });
  }
  expect(Math.abs(sampleCorrelation(fields[0], fields[1]) - Math.exp(-apartM / 50))).toBeLessThan(0.06);
  // Further apart, the companies' mean falls below what the standard's own formula gives (docs/model.md).
  if (apartM <= 10)
    expect(
      Math.abs(sampleCorrelation(states[0], states[1]) - calibration.sight_correlation[apartM]),
    ).toBeLessThan(0.03);
});
