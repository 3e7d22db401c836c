/** The SINR models that work site by site, on a run's links as they are now. */
import { RADIANS_PER_DEGREE } from '../../../core/units.js';
import { equalDownlinkPowers } from '../downlink.js';
import { measureSinr, type Impairments, type SinrModel, type SinrSetup } from '../model.js';
import { beamKernel, uplinkImpairments, type BeamKernel } from './beam/kernel.js';
import { beamTable, type BeamTable } from './beam/table.js';
import { downlinkImpairments, downlinkSinr, type Downlink } from './downlink.js';
import { linkedNetwork, linksAt, linksBySite, type LinkedNetwork } from '../site-links.js';
import { uncorrelatedMmseImpairments, uncorrelatedMmseSinr } from './uncorrelated-m-mmse.js';

export class UncorrelatedMmseModel implements SinrModel {
  private readonly values: Float64Array;

  constructor(private readonly setup: SinrSetup) {
    this.values = new Float64Array(setup.userOf.length);
  }

  private network(): LinkedNetwork {
    return linkedNetwork(this.setup.receivedPower, null, this.setup.keys.contamination);
  }

  sinr(): Float64Array {
    for (const links of linksBySite(this.network()))
      uncorrelatedMmseSinr(links, this.setup.receiver.antennas, this.values);
    return this.values;
  }

  impairments(userIndex: number): Impairments {
    const network = this.network();
    return uncorrelatedMmseImpairments(
      linksAt(network, network.cell[userIndex]),
      this.setup.receiver.antennas,
      userIndex,
    );
  }

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }
}

/** Local scattering, by the beam model (docs/correlation.md). */
export class BeamModel implements SinrModel {
  private readonly values: Float64Array;
  private readonly table: BeamTable;
  private readonly kernel: BeamKernel;

  constructor(private readonly setup: SinrSetup) {
    const { keys, receiver } = setup;
    this.values = new Float64Array(setup.userOf.length);
    this.table = beamTable(receiver.antennas, keys.channel.angular_spread_deg * RADIANS_PER_DEGREE);
    this.kernel = beamKernel(this.table, keys.kernel);
  }

  private network(): LinkedNetwork {
    const { links, receivedPower, keys } = this.setup;
    return linkedNetwork(
      receivedPower,
      (userIndex, site) => links.arrayAngleRad(userIndex, site),
      keys.contamination,
    );
  }

  /** A site shares its power equally. */
  private downlink(network: LinkedNetwork): Downlink {
    const { links, receivedPower, sitePower } = this.setup;
    const { load } = receivedPower.allocation;
    const downlinkPower = equalDownlinkPowers(receivedPower.allocation, sitePower);
    const sent = Float64Array.from(load, (users) => (users > 0 ? sitePower : 0));
    return {
      network,
      distant: links.distant?.heard(sent) ?? null,
      leakage: (siteLinks) => this.kernel.leakage(siteLinks, downlinkPower),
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
    return direction === 'downlink'
      ? downlinkImpairments(this.downlink(network), linksBySite(network), userIndex)
      : uplinkImpairments(this.table, linksAt(network, network.cell[userIndex]), processing).get(userIndex)!;
  }

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }
}
