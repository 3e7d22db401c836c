import { sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { builtInScheme } from '../../src/schemes/built-in.js';
import { Simulation } from '../../src/simulation/simulation.js';
import { runOf, worldOf } from '../support/run.js';

const SMALL = {
  duration_s: 0.5,
  'radio.fading_update_ms': 100,
  'network.cells': 3,
  'network.antennas': 32,
  'network.pilots': 4,
  'users.per_cell': 3,
  'radio.channel.model': 'local-scattering',
};
const held = (site) => site.users.map((user) => user.pilot);

function runWith(set, controller) {
  const custom = { name: 'probe', custom: true, ...controller };
  const simulation = new Simulation(worldOf({ ...SMALL, ...set }), { custom });
  while (simulation.advance());
}

function* arrangements(count, pilots, chosen = []) {
  if (chosen.length === count) yield chosen;
  else
    for (let pilot = 0; pilot < pilots; pilot++)
      if (!chosen.includes(pilot)) yield* arrangements(count, pilots, [...chosen, pilot]);
}

/** Σ NMSE over the whole network from its definition, as a function of the pilots that the site's users take. */
function nmseSumAt(site, scale) {
  const { network } = site;
  const users = network.sites.flatMap(({ cell, users: own, pilotIds }) =>
    (cell === site.cell ? site.users : own).map(({ id, pilot }, row) => ({
      cell,
      pilotIf: (chosen) => pilotIds[cell === site.cell ? chosen[row] : pilot],
      beams: network.sites.map((at) =>
        network.beams(id, at.cell).map((x) => x * scale(network, id, at.cell)),
      ),
    })),
  );
  return (chosen) =>
    sum(
      users.map(({ cell, beams, pilotIf }) => {
        const sharers = users.filter((other) => other.pilotIf(chosen) === pilotIf(chosen));
        const heard = (m) => sharers.reduce((all, other) => all + other.beams[cell][m], 1 / site.pilotLength);
        return 1 - sum([...beams[cell]].map((x, m) => (x * x) / heard(m))) / sum([...beams[cell]]);
      }),
    );
}

const PLAN = [
  { pilots: 3, reuse: 1 },
  { pilots: 1, reuse: 3 },
];
const unshadowed = (network, id, cell) => network.unshadowedGain(id, cell) / network.gain(id, cell);

test.each([
  ['covariance-aware', {}],
  ['covariance-aware', { 'radio.kernel': 'plain', seed: 2 }],
  ['covariance-aware', { 'radio.channel.model': 'uncorrelated' }],
  ['covariance-aware', { 'network.pilot_plan': PLAN, seed: 3 }],
  ['location-aware', {}],
])('%s assigns and admits as a search for the least sum of NMSE does: %j', (name, set) => {
  const scheme = builtInScheme(name);
  const gaps = [];
  const excess = (site, chosen, all) => {
    const total = nmseSumAt(site, name === 'location-aware' ? unshadowed : () => 1);
    const totals = all.map(total);
    gaps.push({
      ours: total(chosen) - Math.min(...totals),
      worst: Math.max(...totals) - Math.min(...totals),
    });
    return chosen;
  };
  runWith(set, {
    assign: (site) => excess(site, scheme.assign(site), [...arrangements(site.users.length, 4)]),
    admit(site, user, free) {
      const taking = (pilot) => [...held(site).slice(0, -1), pilot];
      return excess(site, taking(scheme.admit(site, user, free)), free.map(taking)).at(-1);
    },
  });
  // Links 30 dB under the noise count the same in every beam.
  expect(Math.max(...gaps.map(({ ours }) => ours))).toBeLessThan(1e-3);
  expect(Math.max(...gaps.map(({ worst }) => worst))).toBeGreaterThan(0.05);
});

test('location-aware takes no notice of errors in the gains, and without shadowing is covariance-aware', () => {
  const pilots = (name, set) =>
    runOf({ ...SMALL, 'network.cells': 7, 'assignment.scheme': name, ...set }).frames.map(
      ({ pilot }) => pilot,
    );
  const wrong = { 'assignment.knowledge.error_db': 10 };
  const open = { 'radio.shadowing.sigma_db': 0 };
  expect(pilots('location-aware', wrong)).toEqual(pilots('location-aware', {}));
  expect(pilots('covariance-aware', wrong)).not.toEqual(pilots('covariance-aware', {}));
  expect(pilots('location-aware', open)).toEqual(pilots('covariance-aware', open));
});

test('covariance-aware settles when nobody moves', () => {
  const still = { 'users.mobility.model': 'static', 'network.cells': 7, duration_s: 6 };
  const { events } = runOf({ ...SMALL, ...still, 'assignment.scheme': 'covariance-aware' });
  const changed = events.filter((event: any) => event.changes?.length > 0);
  expect(changed.at(-1).block).toBeLessThan(4000);
});

test("a link's beams have its known gain as their mean, and peak at its known bearing", () => {
  const seenWith = (set) => {
    const seen = new Map();
    const assignNetwork = (network) => {
      for (const { cell } of network.sites) {
        const beams = network.beams(0, cell);
        expect(sum([...beams]) / 32 / network.gain(0, cell)).toBeCloseTo(1, 6);
        const sine = Math.sin((network.bearingDeg(0, cell) * Math.PI) / 180);
        const peak = beams.indexOf(Math.max(...beams));
        expect(Math.cos(Math.PI * (peak / 16 - sine))).toBeGreaterThan(0.97);
        seen.set(`${network.timeS} ${cell}`, beams[peak] / network.power(0));
      }
      return network.sites.map(held);
    };
    runWith({ duration_s: 1, 'users.mobility.speed_kmh': 120, ...set }, { assignNetwork });
    return seen;
  };
  const now = seenWith({});
  expect(seenWith({ 'assignment.knowledge.delay_ms': 500 }).get('1 2') / now.get('0.5 2')).toBeCloseTo(1, 3);
  expect(now.get('1 2') / now.get('0.5 2')).not.toBeCloseTo(1, 1);
  expect(seenWith({ 'assignment.knowledge.error_db': 6 }).get('1 2') / now.get('1 2')).not.toBeCloseTo(1, 1);
});
