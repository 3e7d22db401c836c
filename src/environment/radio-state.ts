import { Subject } from 'rxjs';
import type { Frame } from '../core/records.js';
import { Clusters } from '../radio/clusters.js';
import { Links } from '../radio/kernel/links.js';
import { PowerControl } from '../radio/propagation/power.js';
import { linkedSitesOf, noiseDbmOf, pilotLengthOf, gainSourceOf } from './radio-setup.js';
import type { World } from './world.js';

export interface CellEntry {
  readonly userIndex: number;
  readonly cell: number;
  /** The cell that the user has left, or −1 on arrival. */
  readonly fromCell: number;
  /** The site that left the user's cluster to make room for the cell, or −1. */
  readonly displaced: number;
}

/** Gains, cells and powers, kept in step. Arrays are by user index, which a user keeps while it is present. */
export class RadioState {
  readonly links: Links;
  /** The gains that sites see, if they are late or in error. */
  readonly knownLinks: Links | null;
  /** Both are −1 at an unused index. */
  readonly userOf: Int32Array;
  readonly cell: Int32Array;
  /** The sites that serve each user. Its master is always its `cell`. */
  readonly clusters: Clusters;
  /** Each user's uplink power, divided by the noise power. */
  readonly power: Float64Array;
  readonly speedMps: Float64Array;
  readonly servingGain: Float64Array;
  /** The index of a user who is about to leave its cell. Its gains and power are still the old ones. */
  readonly exits$ = new Subject<number>();
  readonly entries$ = new Subject<CellEntry>();
  readonly powerControl: PowerControl;

  constructor(
    { scenario, layout, population }: World,
    pilotLengths: readonly number[] = [pilotLengthOf(scenario)],
  ) {
    const { radio, assignment } = scenario;
    const { maxUsers } = population;
    const settings = {
      layout,
      source: gainSourceOf(scenario, layout),
      maxUsers,
      indoors: population.indoors,
      // A run keeps sums with ageing and without.
      summedPilots: pilotLengths.reduce((sum, pilots) => sum + 2 * pilots, 0),
      linkedSites: linkedSitesOf(scenario),
      kernel: radio.kernel,
    };
    const { delay_ms, error_db } = assignment.knowledge;
    this.links = new Links({ ...settings, errorDb: 0 });
    this.knownLinks = delay_ms > 0 || error_db > 0 ? new Links({ ...settings, errorDb: error_db }) : null;
    this.userOf = new Int32Array(maxUsers).fill(-1);
    this.cell = this.userOf.slice();
    this.clusters = new Clusters(maxUsers, Math.min(scenario.network.cluster_sites, layout.cells));
    this.power = new Float64Array(maxUsers);
    this.speedMps = new Float64Array(maxUsers);
    this.servingGain = new Float64Array(maxUsers);
    const { max_dbm, p0_dbm, compensation } = radio.uplink_power;
    this.powerControl = new PowerControl(max_dbm, p0_dbm, compensation, noiseDbmOf(scenario));
  }

  /** Computes all gains and powers, for the positions given to the links. */
  update(): void {
    const { cell } = this;
    this.links.compute(0, cell.length);
    this.knownLinks?.compute(0, cell.length);
    this.links.userMath.findPowers(this.powerControl, cell, this.servingGain, this.power);
  }

  /** For a state that no run uses: puts a frame's users where they were, indexed by their rows. */
  restore(frame: Frame): void {
    this.cell.fill(-1).set(frame.cell);
    this.userOf.fill(-1).set(frame.user);
    this.clusters.sites.fill(-1).set(this.clusters.size > 1 ? frame.cluster : frame.cell);
    this.speedMps.set(frame.speedMps);
    this.links.placeAfresh(frame, frame.cell);
    this.update();
  }

  /** Puts a user in a cell, from another or from none. */
  attach(userIndex: number, cell: number): void {
    const fromCell = this.cell[userIndex];
    if (fromCell >= 0) this.exits$.next(userIndex);
    this.cell[userIndex] = cell;
    this.links.include(userIndex, cell);
    this.knownLinks?.include(userIndex, cell);
    this.servingGain[userIndex] = this.links.gainTo(userIndex, cell);
    this.power[userIndex] = this.powerControl.powerFor(this.servingGain[userIndex]);
    const displaced = this.clusters.setMaster(this.links, userIndex, cell);
    this.entries$.next({ userIndex, cell, fromCell, displaced });
  }

  remove(userIndex: number): void {
    this.exits$.next(userIndex);
    this.userOf[userIndex] = this.cell[userIndex] = -1;
    this.clusters.clear(userIndex);
  }
}
