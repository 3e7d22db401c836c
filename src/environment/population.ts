/** Who is there when, and on what path. */
import type { Movement } from '../core/inputs.js';
import type { Indoors } from '../core/links.js';
import { Random } from '../core/random.js';
import { kmhToMps, RADIANS_PER_DEGREE, toBlocks } from '../core/units.js';
import { GaussMarkov } from '../mobility/gauss-markov.js';
import { manhattan } from '../mobility/manhattan.js';
import { recorded, standing, type Path } from '../mobility/path.js';
import { randomWaypoint } from '../mobility/random-waypoint.js';
import { boundedArea, type Area, type Layout } from '../geometry/layout.js';
import { drawIndoors } from '../radio/propagation/building.js';
import type { Mobility, Scenario } from '../scenario/schema.js';

/** One unbroken presence of a user. */
export interface Stay {
  readonly user: number;
  readonly arriveBlock: number;
  /** The first block in which the user is absent. */
  readonly leaveBlock: number;
  /** The cell that it is confined to, or −1. */
  readonly homeCell: number;
  /** Whether it moves at `users.mobility.speed_kmh`, and not at a speed of its group or its file. */
  readonly hasUsualSpeed: boolean;
  /** Gives the same path, from its start, on every call. */
  path(): Path;
}

export interface Population {
  readonly userIds: readonly string[];
  /** In order of arrival. */
  readonly stays: readonly Stay[];
  /** The most users present at once. */
  readonly maxUsers: number;
  /** By user, which for built-in users is also the user index. It is null outdoors, and empty for a movement file. */
  readonly indoors: readonly (Indoors | null)[];
}

/** An indoor user walks about within this distance of the place that it is given. */
const INDOOR_REACH_M = 10;

function modelPath(mobility: Mobility, area: Area, random: Random): Path {
  const [speedMps, speedSpread] = [kmhToMps(mobility.speed_kmh), mobility.speed_spread];
  switch (moves(mobility) ? mobility.model : 'static') {
    case 'static':
      return standing(area.sample(random));
    case 'random-waypoint':
      return randomWaypoint({ speedMps, speedSpread, pauseS: mobility.pause_s }, area, random);
    case 'manhattan': {
      const { street_spacing_m: streetSpacingM, turn_probability: turnProbability } = mobility;
      return manhattan({ speedMps, speedSpread, streetSpacingM, turnProbability }, area, random);
    }
    case 'gauss-markov': {
      const headingRad = mobility.heading_deg === null ? null : mobility.heading_deg * RADIANS_PER_DEGREE;
      const headingSigmaRad = mobility.heading_sigma_deg * RADIANS_PER_DEGREE;
      const settings = { speedMps, speedSpread, memoryS: mobility.memory_s, headingRad, headingSigmaRad };
      return new GaussMarkov(settings, area, random);
    }
  }
}

function moves({ model, speed_kmh }: Mobility): boolean {
  return model !== 'static' && speed_kmh > 0;
}

/** Indoor users keep still where the scenario's own mobility does. */
export function indoorSpeedKmh({ mobility, indoor_speed_kmh }: Scenario['users']): number {
  return moves(mobility) ? indoor_speed_kmh : 0;
}

function indoorPath(speedMps: number, area: Area, random: Random): Path {
  const home = area.sample(random);
  if (speedMps === 0) return standing(home);
  const inside = (xM: number, yM: number): boolean =>
    (xM - home.xM) ** 2 + (yM - home.yM) ** 2 <= INDOOR_REACH_M ** 2 && area.contains(xM, yM);
  return randomWaypoint(
    { speedMps, speedSpread: 0, pauseS: 0 },
    boundedArea(home, INDOOR_REACH_M, inside),
    random,
  );
}

/** Indoor users are spread evenly over the numbers, so that their count is as near to the share as can be. */
function indoorsOf({ seed, users, radio }: Scenario, user: number): Indoors | null {
  const indoorsBefore = (count: number): number => Math.round(count * users.indoor_share);
  if (indoorsBefore(user + 1) === indoorsBefore(user)) return null;
  return drawIndoors(new Random(seed, 'building', user), radio.carrier_ghz, users.high_loss_share);
}

/** Deals users to the groups in turn (Sainte-Laguë), so that any run of users has about the right shares. */
function dealMobility({
  mobility,
  groups,
}: Scenario['users']): () => { mobility: Mobility; ownSpeed: boolean } {
  const tallies = groups.map((group) => ({
    share: group.share,
    dealt: 0,
    ownSpeed: group.mobility.speed_kmh !== undefined,
    mobility: { ...mobility, ...group.mobility },
  }));
  return () => {
    if (tallies.length === 0) return { mobility, ownSpeed: false };
    const next = tallies.reduce((best, tally) =>
      (tally.dealt + 0.5) / tally.share < (best.dealt + 0.5) / best.share ? tally : best,
    );
    next.dealt++;
    return next;
  };
}

export function builtInCount({ users }: Scenario, layout: Layout): number {
  return Math.max(1, Math.round(users.per_cell * layout.cells));
}

export function builtInPopulation(scenario: Scenario, layout: Layout): Population {
  const { seed, users } = scenario;
  const nextMobility = dealMobility(users);
  const cellAreas: Area[] = [];
  const indoors = Array.from({ length: builtInCount(scenario, layout) }, (_, user) =>
    indoorsOf(scenario, user),
  );
  const stays = indoors.map((inside, user): Stay => {
    const homeCell = users.confine ? Math.floor(user / users.per_cell) : -1;
    const area = users.confine ? (cellAreas[homeCell] ??= layout.cellArea(homeCell)) : layout.area;
    const outdoors = inside ? null : nextMobility();
    const hasUsualSpeed =
      outdoors !== null && !outdoors.ownSpeed && moves(outdoors.mobility) && !users.stand_still;
    const path = (): Path => {
      const random = new Random(seed, 'path', user);
      return outdoors
        ? modelPath(outdoors.mobility, area, random)
        : indoorPath(kmhToMps(indoorSpeedKmh(users)), area, random);
    };
    return { user, arriveBlock: 0, leaveBlock: Infinity, homeCell, hasUsualSpeed, path };
  });
  return { userIds: stays.map(({ user }) => String(user)), stays, maxUsers: stays.length, indoors };
}

export function importedPopulation({ tracks }: Movement, blockMs: number): Population {
  const stays = tracks
    .flatMap(({ segments }, user) => {
      let leaveBlock = 0;
      return segments.map((segment): Stay => {
        const arriveBlock = Math.max(leaveBlock, toBlocks(1000 * segment.timeS[0], blockMs));
        const lastBlock = Math.floor((1000 * segment.timeS[segment.timeS.length - 1]) / blockMs + 1e-6);
        leaveBlock = Math.max(arriveBlock, lastBlock) + 1;
        return {
          user,
          arriveBlock,
          leaveBlock,
          homeCell: -1,
          hasUsualSpeed: false,
          path: () => recorded(segment),
        };
      });
    })
    .sort((a, b) => a.arriveBlock - b.arriveBlock);
  const leaves = Float64Array.from(stays, (stay) => stay.leaveBlock).sort();
  let [maxUsers, left] = [1, 0];
  stays.forEach(({ arriveBlock }, earlier) => {
    while (leaves[left] <= arriveBlock) left++;
    maxUsers = Math.max(maxUsers, earlier + 1 - left);
  });
  return { userIds: tracks.map((track) => track.id), stays, maxUsers, indoors: [] };
}
