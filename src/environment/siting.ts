/** Where the sites go, given the imported files. */
import { InputError } from '../core/errors.js';
import type { Imported, Movement, SiteList } from '../core/inputs.js';
import { LIMITS } from '../core/limits.js';
import { Random } from '../core/random.js';
import { toDb } from '../core/units.js';
import { hexLayout, type HexSettings } from '../geometry/hex-layout.js';
import type { Layout } from '../geometry/layout.js';
import { mirroredDeg, sectorLayout, USUAL_BORESIGHTS_DEG } from '../geometry/sectors.js';
import { siteLayout } from '../geometry/site-layout.js';
import { pathLossDb } from '../radio/propagation/path-loss.js';
import type { Scenario } from '../scenario/schema.js';
import { noiseDbmOf, pathLossOf } from './radio-setup.js';

const COVERAGE_PROBES = 2000;

function eachSample({ tracks }: Movement, visit: (xM: number, yM: number) => void): void {
  for (const { segments } of tracks) {
    for (const { xM, yM } of segments) for (let i = 0; i < xM.length; i++) visit(xM[i], yM[i]);
  }
}

/** The grid, centred on the movement and widened until its cells hold every sample. */
function gridOver(movement: Movement, settings: HexSettings, notes: string[]): Layout {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  eachSample(movement, (xM, yM) => {
    west = Math.min(west, xM);
    east = Math.max(east, xM);
    south = Math.min(south, yM);
    north = Math.max(north, yM);
  });
  const centreOn = { xM: (west + east) / 2, yM: (south + north) / 2 };
  const { area } = hexLayout({ ...settings, centreOn });
  let siteDistanceM = settings.siteDistanceM;
  const covers = (xM: number, yM: number): boolean => {
    const scale = settings.siteDistanceM / siteDistanceM;
    return area.contains(centreOn.xM + (xM - centreOn.xM) * scale, centreOn.yM + (yM - centreOn.yM) * scale);
  };
  // The outline has notches, so a wider grid can lose a sample that a narrower one held.
  for (let before = 0; before !== siteDistanceM;) {
    before = siteDistanceM;
    eachSample(movement, (xM, yM) => {
      while (!covers(xM, yM)) siteDistanceM = 10 * Math.ceil((1.01 * siteDistanceM) / 10);
    });
  }
  const spacing =
    siteDistanceM === settings.siteDistanceM
      ? `${siteDistanceM} m apart`
      : `widened from ${settings.siteDistanceM} m to ${siteDistanceM} m apart to cover it`;
  notes.push(`${settings.cells} sites centred on the movement, ${spacing}, without wrap-around`);
  return hexLayout({ ...settings, siteDistanceM, centreOn });
}

/** Out of coverage means that full power and all antennas leave the signal below the noise, before shadowing. */
function checkCoverage(scenario: Scenario, movement: Movement, layout: Layout, notes: string[]): void {
  const pathLoss = pathLossOf(scenario);
  const budgetDb =
    scenario.radio.uplink_power.max_dbm - noiseDbmOf(scenario) + toDb(scenario.network.antennas);
  let samples = 0;
  eachSample(movement, () => samples++);
  const stride = Math.ceil(samples / COVERAGE_PROBES);
  let [seen, probes, outside, furthestM] = [0, 0, 0, 0];
  eachSample(movement, (xM, yM) => {
    if (seen++ % stride !== 0) return;
    const nearestM = layout.xM.reduce(
      (least, x, site) => Math.min(least, Math.hypot(x - xM, layout.yM[site] - yM)),
      Infinity,
    );
    probes++;
    if (pathLossDb(pathLoss, nearestM, false) > budgetDb) outside++;
    furthestM = Math.max(furthestM, nearestM);
  });
  if (outside === 0) return;
  const share = outside < probes / 100 ? 'under 1' : Math.round((100 * outside) / probes);
  notes.push(
    `warning: ${share}% of the movement lies outside all coverage, up to ${Math.round(furthestM)} m from the nearest site`,
  );
}

/** A listed site has the sectors that the list gives it. Any other has the usual three. */
function withSectors(masts: Layout, sites: SiteList | null, notes: string[]): Layout {
  if (sites?.azimuthFault)
    throw new InputError(
      `${sites.azimuthFault}. Correct it, or leave the azimuths out with --site-columns azimuth=none`,
    );
  const boresights = masts.ids.map((_, mast) => {
    const listed = sites?.azimuthsDeg?.[mast] ?? [];
    return listed.length > 0 ? listed.map(mirroredDeg) : USUAL_BORESIGHTS_DEG;
  });
  const layout = sectorLayout(masts, (mast) => boresights[mast]);
  if (layout.cells > LIMITS.cells) {
    throw new InputError(
      `the sites have ${layout.cells} sectors, more than the limit of ${LIMITS.cells} cells. Select a part of them with --site-area`,
    );
  }
  if (sites) {
    const unlisted = boresights.filter((each) => each === USUAL_BORESIGHTS_DEG).length;
    const usual = `. The list gives no azimuth for ${unlisted === masts.cells ? 'any' : unlisted} of them; such a site has three, at azimuths of 60°, 180° and 300°`;
    const advice =
      unlisted === masts.cells ? '. --site-columns azimuth=NAME names a column that has them' : '';
    notes.push(`${masts.cells} sites have ${layout.cells} sectors${unlisted > 0 ? usual : ''}${advice}`);
  }
  return layout;
}

/** The same area, with its sites drawn uniformly over it. */
function withRandomSites(grid: Layout, seed: number): Layout {
  const points = grid.ids.map((_, site) => grid.area.sample(new Random(seed, 'site place', site)));
  return {
    ...grid,
    xM: Float64Array.from(points, ({ xM }) => xM),
    yM: Float64Array.from(points, ({ yM }) => yM),
    siteDistanceM: null,
  };
}

export function layoutFor(scenario: Scenario, { movement, sites }: Imported, notes: string[]): Layout {
  const { cells, sectors, site_distance_m: siteDistanceM, wrap_around } = scenario.network;
  const settings = { cells: cells / sectors, siteDistanceM, wrapAround: wrap_around && !movement };
  const layout = sites
    ? siteLayout(sites, siteDistanceM)
    : movement
      ? gridOver(movement, settings, notes)
      : scenario.network.layout === 'random'
        ? withRandomSites(hexLayout(settings), scenario.seed)
        : hexLayout(settings);
  if (movement) checkCoverage(scenario, movement, layout, notes);
  return sectors === 1 ? layout : withSectors(layout, sites, notes);
}
