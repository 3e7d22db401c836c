import { mean } from 'simple-statistics';
import { expect, test } from 'vitest';
import { fromDb, toDb } from '../../src/core/units.js';
import { linkFinderOf } from '../../src/environment/frame-links.js';
import { ShiftedBound, sinrOf } from '../../src/radio/sinr/shifted.js';
import { receivedPowerOf } from '../../src/radio/snapshot.js';
import { makeInspector } from '../../src/simulation/inspector.js';
import { ratioInterval } from '../../src/study/intervals.js';
import { dashboardOf } from '../support/dashboard.js';
import { runOf, worldOf } from '../support/run.js';

const SHIFTED = { 'network.cells': 21, 'network.pilot_shifts': 3, 'radio.processing': 'mr' };
const SHORT = { ...SHIFTED, duration_s: 0.3, 'users.per_cell': 3 };

test.each(['uplink', 'downlink'])(
  "a run's %s is the bound on its gains, with the block's slots",
  (direction) => {
    const set = {
      ...SHORT,
      'network.wrap_around': false,
      'radio.direction': direction,
      'radio.channel_ageing': false,
      'radio.shifted': { overlap_share: 0.1, site_isolation_db: 5 },
    };
    const world = worldOf(set);
    const frame = runOf(set).frames.at(-1);
    const links = linkFinderOf(world)(frame);
    const { xM, yM } = world.layout;
    const [sites, users] = [[...xM.keys()], [...frame.user.keys()]];
    const noiseDbm = -174 + toDb(20e6) + 7;
    const group = sites.map((site) => world.layout.reuseSet(site, 3));
    expect(users.map((user) => Math.floor(frame.pilot[user] / 12))).toEqual(
      users.map((user) => group[frame.cell[user]]),
    );
    const receivedPower = receivedPowerOf({
      pilots: 36,
      gain: sites.map((site) => users.map((user) => fromDb(links.link(user, site).gainDb))),
      cell: frame.cell,
      pilot: frame.pilot,
      uplinkPower: users.map((user) => fromDb(links.powerDbm(user) - noiseDbm)),
    });
    const siteGain = (a, b) =>
      fromDb(-35.3 - 37.6 * Math.log10(Math.hypot(xM[a] - xM[b], yM[a] - yM[b])) - 5);
    const bound = new ShiftedBound(receivedPower, 100, {
      groups: 3,
      group,
      overlapShare: 0.1,
      siteGain,
    }).refresh(
      Float64Array.from(
        frame.cell,
        (cell: number) => fromDb(46 - noiseDbm) / receivedPower.allocation.load[cell],
      ),
    );
    for (const user of users) {
      const rate = (parts) => Math.log2(1 + sinrOf(parts));
      const [common, first, second] = bound.downlink(user).map(rate);
      // Of 200 samples, each direction has 94, and is scaled to all 188.
      const se =
        direction === 'uplink'
          ? 0.94 * rate(bound.uplink(user))
          : (2 * (70 * common + 12 * (first + second))) / 200;
      expect(frame.se[user] / se).toBeCloseTo(1, 2);
    }
  },
);

test.each(['uplink', 'downlink'])('the causes add up to the aged %s SINR', (direction) => {
  const set = { ...SHORT, 'radio.direction': direction, 'users.mobility.speed_kmh': 120 };
  const frame = runOf(set).frames.at(-1);
  const inspection = makeInspector(worldOf(set))(frame, []);
  const shares = [0, 9, 30].map((user) => {
    const { noise, nonCoherent, contamination, otherSites } = inspection.sinrCauses(user);
    const total = noise + nonCoherent + contamination + otherSites;
    expect(-toDb(total)).toBeCloseTo(frame.sinrDb[user], 2);
    return otherSites / total;
  });
  expect(mean(shares)).toBeGreaterThan(0.5);
});

test('with sites that cannot hear each other, the uplink is that of reuse with a third of the pilot energy', () => {
  const common = { ...SHORT, 'radio.channel_ageing': false, 'assignment.scheme': 'random' };
  const [shifted, reused] = [
    { 'radio.shifted.overlap_share': 0 },
    { 'network.pilot_shifts': 1, 'network.pilot_reuse': 3 },
  ].map((set) => runOf({ ...common, ...set }).frames[0]);
  shifted.sinrDb.forEach((sinrDb, user) => {
    expect(sinrDb).toBeLessThan(reused.sinrDb[user]);
    expect(sinrDb).toBeGreaterThan(reused.sinrDb[user] - toDb(3));
  });
});

// The reference's twenty drops gave these, in percent over aligned pilots, with their 95% half-widths.
test.each([
  [{}, -92.9, 0.1],
  [{ 'network.pilot_shifts': 7 }, -93.5, 0.1],
  [{ 'radio.shifted.site_isolation_db': 300 }, 15.7, 1.0],
])(
  'shifting with %j changes the cell SE as in the reference',
  { tags: 'slow' },
  (set, percent, halfWidth) => {
    const drop = {
      ...SHIFTED,
      duration_s: 0.1,
      'users.mobility.model': 'static',
      'assignment.scheme': 'random',
      'radio.channel_ageing': false,
    };
    const seOf = (keys) =>
      Array.from({ length: 20 }, (_, i) =>
        mean(
          ['uplink', 'downlink'].map(
            (direction) =>
              runOf({ ...drop, ...keys, seed: i + 1, 'radio.direction': direction }).summary.cell_se_mean,
          ),
        ),
      );
    const ratio = ratioInterval(seOf(set), seOf({ 'network.pilot_shifts': 1 }));
    expect(Math.abs(100 * (ratio.mean - 1) - percent)).toBeLessThan(
      Math.hypot(halfWidth, 100 * ratio.halfWidth),
    );
  },
);

test('the assumption stands in the summary and on the dashboard', async () => {
  const set = { ...SHORT, 'radio.shifted': { site_path_loss: 'free-space', site_isolation_db: 40 } };
  expect(runOf(set).summary.assumption).toMatch(/free-space loss, plus 40 dB.*100% power/);
  expect(runOf({ duration_s: 0.1 }).summary).not.toHaveProperty('assumption');
  const dashboard = await dashboardOf(worldOf(set), 1);
  await dashboard.press('u 1 Enter');
  expect(dashboard.screen()).toMatch(/free-space loss, plus 40 dB[^]*other sites .* dB/);
});

test.each([
  [{ 'radio.processing': 'zf' }, /zf, which has no honest closed form/],
  [{ 'radio.sinr': 'monte-carlo' }, /not built for radio.sinr monte-carlo/],
  [{ 'network.cluster_sites': 3 }, /not built for clusters/],
  [{ 'network.sectors': 3 }, /not built for sectors/],
  [{ 'network.cells': 19 }, /3 groups cannot tile 19 cells/],
  [{ 'network.pilots': 41 }, /at least 205 samples/],
])('%j is refused with its reason', (set, reason) => {
  expect(() => worldOf({ ...SHIFTED, ...set })).toThrow(reason);
});
