/** The SINR models that work site by site, on a run's links as they are now. */
import { RADIANS_PER_DEGREE } from '../../../core/units.js';
import { measureSinr, type Impairments, type SinrModel, type SinrSetup } from '../model.js';
import { uplinkImpairments, type BeamKernel } from './beam/kernel.js';
import { beamKernel } from './beam/kernels.js';
import { beamTable, type BeamTable } from './beam/table.js';
import { downlinkImpairments, downlinkSinr, type Downlink } from './downlink.js';
import { linksBySite, type LinkedNetwork } from './site-links.js';
import { uncorrelatedMmseImpairments, uncorrelatedMmseSinr } from './uncorrelated-m-mmse.js';

abstract class SiteBySiteModel implements SinrModel {
  protected readonly values: Float64Array;
  protected readonly angleRad: Float64Array;
  private readonly linkSite: Int32Array;
  private readonly gain: Float64Array;

  constructor(protected readonly setup: SinrSetup) {
    this.values = new Float64Array(setup.userOf.length);
    this.linkSite = new Int32Array(this.values.length * setup.links.longestRow);
    this.gain = new Float64Array(this.linkSite.length);
    this.angleRad = new Float64Array(this.linkSite.length);
  }

  abstract sinr(): Float64Array;
  abstract impairments(userIndex: number): Impairments;

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }

  protected network(): LinkedNetwork {
    const { linkSite, gain, angleRad } = this;
    const { links, receivedPower } = this.setup;
    const { sites, pilots, cell, pilot, power } = receivedPower.allocation;
    linkSite.fill(-1);
    for (let userIndex = 0; userIndex < pilot.length; userIndex++) {
      const row = links.row(userIndex);
      linkSite.set(row.cells, userIndex * links.longestRow);
      gain.set(row.gains, userIndex * links.longestRow);
    }
    return {
      sites,
      pilots,
      contamination: this.setup.keys.contamination,
      cell,
      pilot,
      power,
      ageing: receivedPower.weight,
      linksPerUser: links.longestRow,
      linkSite,
      gain,
      angleRad,
      distant: links.distant?.received(power, pilot) ?? null,
    };
  }
}

export class UncorrelatedMmseModel extends SiteBySiteModel {
  sinr(): Float64Array {
    for (const links of linksBySite(this.network()))
      uncorrelatedMmseSinr(links, this.setup.receiver.antennas, this.values);
    return this.values;
  }

  impairments(userIndex: number): Impairments {
    const network = this.network();
    const links = linksBySite(network)[network.cell[userIndex]];
    return uncorrelatedMmseImpairments(links, this.setup.receiver.antennas, userIndex);
  }
}

/** Local scattering, by the beam model (docs/correlation.md). */
export class BeamModel extends SiteBySiteModel {
  private readonly table: BeamTable;
  private readonly kernel: BeamKernel;

  constructor(setup: SinrSetup) {
    super(setup);
    const { keys, receiver } = setup;
    this.table = beamTable(receiver.antennas, keys.channel.angular_spread_deg * RADIANS_PER_DEGREE);
    this.kernel = beamKernel(this.table, keys.kernel);
  }

  protected override network(): LinkedNetwork {
    const { links, receivedPower } = this.setup;
    receivedPower.allocation.pilot.forEach((pilot, userIndex) => {
      if (pilot < 0) return;
      const { cells } = links.row(userIndex);
      for (let k = 0; k < cells.length; k++)
        this.angleRad[userIndex * links.longestRow + k] = links.arrayAngleRad(userIndex, cells[k]);
    });
    return super.network();
  }

  /** A site shares its power equally. */
  private downlink(network: LinkedNetwork): Downlink {
    const { links, receivedPower, sitePower } = this.setup;
    const { cell, load } = receivedPower.allocation;
    const spent = Float64Array.from(cell, (site) => sitePower / load[site]);
    const sent = Float64Array.from(load, (users) => (users > 0 ? sitePower : 0));
    return {
      network,
      distant: links.distant?.heard(sent) ?? null,
      leakage: (siteLinks) => this.kernel.leakage(siteLinks, spent),
    };
  }

  sinr(): Float64Array {
    const { direction, processing } = this.setup.keys;
    const network = this.network();
    const sites = linksBySite(network);
    if (direction === 'downlink') downlinkSinr(this.downlink(network), sites, this.values);
    else for (const links of sites) this.kernel.uplinkSinr(links, processing, this.values);
    return this.values;
  }

  impairments(userIndex: number): Impairments {
    const { direction, processing } = this.setup.keys;
    const network = this.network();
    const sites = linksBySite(network);
    return direction === 'downlink'
      ? downlinkImpairments(this.downlink(network), sites, userIndex)
      : uplinkImpairments(this.table, sites[network.cell[userIndex]], processing).get(userIndex)!;
  }
}
