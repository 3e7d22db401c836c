/** From scenario keys to the radio model's own terms. */
import type { Indoors } from '../core/links.js';
import { fromDb } from '../core/units.js';
import type { Layout } from '../geometry/layout.js';
import type { Receiver } from '../radio/receiver.js';
import { logDistanceLoss, THREE_GPP, threeGppLoss, type PathLoss } from '../radio/propagation/path-loss.js';
import { noisePowerDbm } from '../radio/propagation/power.js';
import { Propagation, type ShadowingSettings } from '../radio/propagation/propagation.js';
import type { GainSource } from '../radio/propagation/source.js';
import { blockSamplesOf, lossAt1mDbOf, siteCorrelationOf, unlessAuto } from '../scenario/auto-values.js';
import { pilotGroupsOf } from '../scenario/pilot-groups.js';
import type { Scenario } from '../scenario/schema.js';

const LOG_DISTANCE = { minDistanceM: 35, sigmaDb: 8, decorrelationM: 50 };
const EXACT_UP_TO_CELLS = 150;
const NEARBY_SITES = 64;
/** A large cluster is chosen from so many times its size. */
const SITES_PER_MEMBER = 4;
/** Where single distant links stay strong: with line of sight from a macro site, or an exponent under 3.5. */
const FAR_REACHING_SITES = 256;

export function pathLossOf(scenario: Scenario, indoors: Indoors | null = null): PathLoss {
  const { radio } = scenario;
  const { model, exponent, min_distance_m } = radio.path_loss;
  return model === 'log-distance'
    ? {
        ...logDistanceLoss(
          lossAt1mDbOf(scenario),
          exponent,
          unlessAuto(min_distance_m, LOG_DISTANCE.minDistanceM),
          indoors,
        ),
        heightM: radio.path_loss.height_m,
      }
    : threeGppLoss(
        model,
        radio.carrier_ghz,
        unlessAuto(min_distance_m, THREE_GPP[model].minDistanceM),
        indoors,
      );
}

/** Outdoors in sight, outdoors out of it, or indoors. */
export function shadowingOf({ radio }: Scenario, state: 'los' | 'nlos' | 'indoor'): ShadowingSettings {
  const { path_loss, shadowing } = radio;
  const usual = path_loss.model === 'log-distance' ? LOG_DISTANCE : THREE_GPP[path_loss.model][state];
  return {
    sigmaDb: typeof shadowing.sigma_db === 'number' ? shadowing.sigma_db : usual.sigmaDb,
    decorrelationM:
      typeof shadowing.decorrelation_m === 'number' ? shadowing.decorrelation_m : usual.decorrelationM,
  };
}

export function gainSourceOf(scenario: Scenario, layout: Layout): GainSource {
  const { path_loss } = scenario.radio;
  const { column_elements, tilt_deg } = scenario.network.sector_antenna;
  return new Propagation(
    {
      seed: scenario.seed,
      pathLossOf: (indoors) => pathLossOf(scenario, indoors),
      shadowing: {
        nlos: shadowingOf(scenario, 'nlos'),
        los: shadowingOf(scenario, 'los'),
        indoor: shadowingOf(scenario, 'indoor'),
      },
      siteCorrelation: siteCorrelationOf(scenario),
      softSightGhz: path_loss.line_of_sight === 'soft' ? scenario.radio.carrier_ghz : null,
      sightField: path_loss.sight_field,
      sightDecorrelationM: path_loss.sight_decorrelation_m,
      antenna: { elements: column_elements, tiltDeg: tilt_deg },
      // The log-distance model has no heights, so its sectors look down from a macro site's.
      mastHeightM: THREE_GPP[path_loss.model === 'umi' ? 'umi' : 'uma'].mastHeightM,
    },
    layout,
  );
}

export function noiseDbmOf({ radio }: Scenario): number {
  return noisePowerDbm(radio.bandwidth_mhz, radio.noise_figure_db);
}

/** A site's downlink power over the noise, linear. */
export function sitePowerOf(scenario: Scenario): number {
  return fromDb(scenario.radio.downlink_power_dbm - noiseDbmOf(scenario));
}

/** How many pilots the network has, which is τp unless they are shifted in time. */
export function pilotLengthOf({ network }: Scenario): number {
  return pilotGroupsOf(network).length;
}

/** τp: the samples of a block in which a cell receives pilots. */
export function pilotSamplesOf(scenario: Scenario): number {
  return pilotLengthOf(scenario) / scenario.network.pilot_shifts;
}

/** 1 − τp/τc */
export function dataShareOf(scenario: Scenario): number {
  return 1 - pilotSamplesOf(scenario) / blockSamplesOf(scenario);
}

/** M-MMSE has no such closed form, so sites plan with the nearest one that their antennas allow. */
export function receiverOf({ network, radio }: Scenario): Receiver {
  const { antennas } = network;
  if (radio.processing !== 'm-mmse') return { antennas, processing: radio.processing };
  return { antennas, processing: antennas > pilotGroupsOf(network).perCell ? 'zf' : 'mr', multicell: true };
}

/** How many sites each user has a link to. It takes more with reuse, which thins out those that share a pilot, or with sectors. */
export function linkedSitesOf({ radio, network }: Scenario): number {
  const { cells } = network;
  const { largestReuse } = pilotGroupsOf(network);
  if (radio.nearby_sites === 'all') return cells;
  const { model, exponent } = radio.path_loss;
  const reachesFar = model === 'uma' || (model === 'log-distance' && exponent < 3.5);
  const usual =
    cells <= EXACT_UP_TO_CELLS
      ? cells
      : (reachesFar ? FAR_REACHING_SITES : NEARBY_SITES) * Math.max(largestReuse, network.sectors);
  return Math.min(
    cells,
    unlessAuto(radio.nearby_sites, Math.max(usual, SITES_PER_MEMBER * network.cluster_sites)),
  );
}
