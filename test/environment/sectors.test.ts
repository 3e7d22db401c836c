import { lastValueFrom } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/core/random.js';
import { linkFinderOf } from '../../src/environment/frame-links.js';
import { RadioState } from '../../src/environment/radio-state.js';
import { loadScenario, simulate } from '../../src/index.js';
import { Links } from '../../src/radio/kernel/links.js';
import { antennaDb } from '../../src/radio/propagation/antenna.js';
import { runOf, sitesOf, worldOf } from '../support/run.js';

const SECTORS = { 'network.sectors': 3, 'network.cells': 21, 'network.site_distance_m': 500 };
const UMA = { ...SECTORS, 'radio.path_loss.model': 'uma', 'users.indoor_share': 0.5 };

/** Every user at the start of its path. */
function linksOf(set, imported = {}) {
  const world = worldOf(set, imported);
  const { links } = new RadioState(world);
  const starts = world.population.stays.map((stay) => stay.path().next().value);
  links.placeAfresh(
    { xM: starts.map(({ xM }) => xM), yM: starts.map(({ yM }) => yM) },
    new Int32Array(starts.length),
  );
  for (const user of starts.keys()) links.computeNew(user);
  const gainDb = (user, cell) => 10 * Math.log10(links.gainTo(user, cell));
  return { world, links, gainDb, users: [...starts.keys()] };
}

const random = new Random(1, 'masts');
const listed = {
  ...sitesOf(...Array.from({ length: 30 }, () => [random.between(0, 2000), random.between(0, 2000)])),
  azimuthsDeg: Array.from({ length: 30 }, (_, mast) => [10, 100, 170, 250, 320].slice(0, mast % 6)),
};

test.each([
  ['UMa, soft sight', UMA],
  ['UMi, hard sight', { ...UMA, 'radio.path_loss': { model: 'umi', line_of_sight: 'hard' } }],
  ['log-distance, with common shadowing', { ...SECTORS, 'users.indoor_share': 0.5 }],
  ['one mast', { ...UMA, 'network.cells': 3, 'network.sector_antenna': { column_elements: 3, tilt_deg: 0 } }],
  ['indoors without sectors', { 'radio.path_loss.model': 'uma', 'users.indoor_share': 0.5 }],
  ['nearby sectors only', { ...UMA, 'network.cells': 111, 'radio.nearby_sites': 24, 'users.per_cell': 2 }],
  ['masts of one to five sectors', { ...UMA, 'users.per_cell': 1 }, { sites: listed }],
  ['the same, nearby only', { ...UMA, 'users.per_cell': 2, 'radio.nearby_sites': 16 }, { sites: listed }],
])("every link of the SIMD kernel is within 0.01 dB of the plain one's: %s", (_, set, imported = {}) => {
  const [simd, plain] = ['simd', 'plain'].map((kernel) =>
    linksOf({ ...set, 'radio.kernel': kernel }, imported),
  );
  const errorsDb = plain.users.flatMap((user) =>
    [...plain.links.row(user).cells].map((cell) =>
      Math.abs(simd.gainDb(user, cell) - plain.gainDb(user, cell)),
    ),
  );
  expect(Math.max(...errorsDb)).toBeLessThan(0.01);
  expect(Math.max(...errorsDb)).toBeGreaterThan(0);
});

test("a mast's sectors differ by their antennas alone, and each array faces its sector's way", () => {
  const { world, links, gainDb, users } = linksOf(UMA);
  for (const user of users.slice(0, 20)) {
    const heightM = 1.5 + 3 * (world.population.indoors[user]?.floor ?? 0);
    for (let mast = 0; mast < 7; mast++) {
      const { xM, yM } = links.offsetFrom(3 * mast, user);
      const zenithDeg = 90 + (Math.atan2(25 - heightM, Math.max(35, Math.hypot(xM, yM))) * 180) / Math.PI;
      const shared = [30, 150, 270].map((boresightDeg, sector) => {
        const cell = 3 * mast + sector;
        const offRad = Math.atan2(yM, xM) - (boresightDeg * Math.PI) / 180;
        expect(Math.sin(links.arrayAngleRad(user, cell))).toBeCloseTo(Math.sin(offRad), 9);
        const expectedDb = antennaDb({ elements: 10, tiltDeg: 12 }, zenithDeg, (offRad * 180) / Math.PI);
        expect(links.antennaDb(user, cell)).toBeCloseTo(expectedDb, 6);
        return gainDb(user, cell) - expectedDb;
      });
      expect(Math.max(...shared) - Math.min(...shared)).toBeLessThan(0.01);
    }
  }
});

test("a scheme is told the sectors, and sees beams and unshadowed gains turned each one's way", async () => {
  const set = {
    ...SECTORS,
    'radio.channel.model': 'local-scattering',
    'radio.shadowing.sigma_db': 0,
    'network.antennas': 64,
  };
  let checked = 0;
  const assign = ({ cell, users, network }) => {
    const { mast, boresightDeg } = network.sectors[cell];
    expect([mast, boresightDeg]).toEqual([Math.floor(cell / 3), [30, 150, 270][cell % 3]]);
    for (const { id, gain } of users) {
      expect(network.unshadowedGain(id, cell) / gain).toBeCloseTo(1, 2);
      const beams = [...network.beams(id, cell)];
      const sine = (((2 * beams.indexOf(Math.max(...beams))) / 64 + 1) % 2) - 1;
      const offRad = ((network.bearingDeg(id, cell) - boresightDeg) * Math.PI) / 180;
      if (Math.abs(offRad) < 0.7) expect(sine).toBeCloseTo(Math.sin(offRad), 1);
      checked += Number(Math.abs(offRad) < 0.7);
    }
    return users.map(({ pilot }) => pilot);
  };
  await lastValueFrom(simulate(loadScenario('city', { ...set, duration_s: 0.2 }), { scheme: assign }));
  expect(checked).toBeGreaterThan(10);
});

test('a listed azimuth is a compass bearing, and a site without one has the usual three', () => {
  const sites = { ...sitesOf([0, 0], [600, 0]), azimuthsDeg: [[0, 90], []] };
  const { layout, notes } = worldOf({ 'network.sectors': 3, 'network.cells': 3 }, { sites });
  expect(layout.ids).toEqual(['s0 0°', 's0 90°', 's1 60°', 's1 300°', 's1 180°']);
  expect(notes).toContainEqual(expect.stringMatching(/^2 sites have 5 sectors.* for 1 of them/));
  expect([0, 1].map((cell) => layout.cellArea(cell).contains(0, 100))).toEqual([true, false]);
  expect(worldOf({}, { sites }).layout.cells).toBe(2);
});

describe('a run with sectors and indoor users', () => {
  const { world, frames, events, header } = runOf({
    ...UMA,
    'network.pilot_reuse': 3,
    'users.per_cell': 4,
    duration_s: 12,
    'users.mobility.speed_kmh': 60,
    'radio.fading_update_ms': 200,
  });
  const { indoors } = world.population;

  test('hands over between the sectors of a mast, each of which has its own pilots', () => {
    const { mast } = header.sites.sectors;
    expect(
      events.some((event) => event.type === 'handover' && mast[event.cell] === mast[event.fromCell]),
    ).toBe(true);
    const { cell, pilot } = frames.at(-1);
    pilot.forEach((held, row) => expect(held < 0 || Math.floor(held / 12) === cell[row] % 3).toBe(true));
  });

  test('keeps its indoor users in their buildings, at walking pace', () => {
    expect(indoors.filter(Boolean)).toHaveLength(42);
    const [first, last] = [frames[0], frames.at(-1)];
    const movedM = indoors.map((_, row) => {
      const offset = { xM: last.xM[row] - first.xM[row], yM: last.yM[row] - first.yM[row] };
      world.layout.area.torus.reduce(offset);
      return Math.hypot(offset.xM, offset.yM);
    });
    indoors.forEach((inside, row) => {
      expect(movedM[row] > 0 && movedM[row] < 20).toBe(inside !== null);
      if (inside) expect(3.6 * last.speedMps[row]).toBeCloseTo(3, 4);
    });
  });

  test("gives a frame's links back with their buildings", () => {
    const links = linkFinderOf(world)(frames[0]);
    frames[0].cell.forEach((serving, row) => {
      const gainsDb = links.cells(row).map((cell) => links.link(row, cell).gainDb);
      expect(gainsDb[serving]).toBeCloseTo(Math.max(...gainsDb), 2);
      expect(links.indoors(row)).toBe(indoors[row]);
    });
  });
});

test.each(['received', 'heard'])(
  'beyond the cut-off, sectors and buildings count at about their true sum: %s',
  (way) => {
    const set = {
      ...UMA,
      'network.cells': 273,
      'users.per_cell': 4,
      'users.indoor_share': 0.8,
      'radio.path_loss.line_of_sight': 'hard',
    };
    const [near, all] = [96, 'all'].map((sites) => linksOf({ ...set, 'radio.nearby_sites': sites }));
    const total = (values) => values.reduce((sum, value) => sum + value, 0);
    // Each user's power makes up for its building, so that the few who are outdoors do not decide the sum.
    const power = Float64Array.from(
      near.world.population.indoors,
      (inside) => 10 ** ((inside?.lossDb ?? 0) / 10),
    );
    const left = near.users.map((user) => {
      const { cells, gains } = all.links.row(user);
      return power[user] * total([...gains].filter((_, k) => near.links.gainTo(user, cells[k]) === 0));
    });
    const counted =
      way === 'received'
        ? near.links.distant.received(power, new Int32Array(power.length))
        : near.links.distant.heard(new Float64Array(273).fill(1)).map((sum, user) => sum * power[user]);
    expect(Math.abs(10 * Math.log10(total(counted) / total(left)))).toBeLessThan(1);
  },
);

test.each([
  [
    { 'network.sectors': 3 },
    /19 masts are 57 cells. It is 19, but with wrap-around it must be one of .*\b57\b/,
  ],
  [{ 'network.sectors': 3, 'network.wrap_around': false }, /multiple of 3/],
  [{ ...SECTORS, 'network.pilot_reuse': 7 }, /with sectors, reuse is 1, or 3/],
  [{ 'users.indoor_share': 0.5, 'movement.file': 'walk.csv' }, /cannot be kept indoors/],
])('%j is refused', (set, message) => expect(() => worldOf(set)).toThrow(message));

test('another source of gains needs only its one method', () => {
  const { layout } = worldOf({ 'network.cells': 7 });
  const source = { at: () => ({ gainDb: (cell, { xM, yM }) => -cell - Math.hypot(xM, yM) / 10 }) };
  const settings = {
    maxUsers: 1,
    indoors: [],
    summedPilots: 0,
    errorDb: 0,
    linkedSites: 7,
    kernel: 'simd',
  } as const;
  const links = new Links({ ...settings, layout, source });
  links.placeAfresh({ xM: [50], yM: [0] }, Int32Array.of(0));
  links.compute(0, 1);
  expect([0, 1].map((cell) => 10 * Math.log10(links.gainTo(0, cell)))).toEqual([
    expect.closeTo(-5),
    expect.closeTo(-21),
  ]);
});
