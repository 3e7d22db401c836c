import { InputError } from '../../../core/errors.js';
import { LIMITS } from '../../../core/limits.js';
import { Random } from '../../../core/random.js';
import { rateOf, sinrToDb } from '../../../core/units.js';
import type { ChannelAgeing } from '../ageing.js';
import type { Impairments, SinrModel, SinrSetup } from '../model.js';
import { BlockSinr, usualNorm } from './block-sinr.js';
import { gramDraw } from './gram-draw.js';

/** Drawing every block leaves a live run of `city` no time for anything else. */
const USUAL_DRAWS_PER_FRAME = 10;
/** The most that the key takes. */
const MOST_BLOCKS_PER_DRAW = 1_000_000;

export function blocksPerDraw(every: number | 'auto', frameBlocks: number): number {
  return every === 'auto'
    ? Math.min(MOST_BLOCKS_PER_DRAW, Math.max(1, Math.floor(frameBlocks / USUAL_DRAWS_PER_FRAME)))
    : every;
}

/** The size of a run is known only here, since files may give its users and sites. */
function refuseHugeDraws({ receivedPower, pilotsPerCell }: SinrSetup): void {
  const { maxUsers, sites } = receivedPower.allocation;
  const holders = Math.min(maxUsers, sites * pilotsPerCell);
  const load = Math.ceil(holders / sites);
  const perLink = 2 * load * (load + 1);
  const products = holders * Math.min(sites, receivedPower.table.longestRow) * perLink;
  if (products <= LIMITS.productsPerDraw) return;
  throw new InputError(
    `radio.sinr: one monte-carlo block would take ${products.toExponential(1)} multiplications, more than the limit of ${LIMITS.productsPerDraw.toExponential(0)}. ` +
      'Lower radio.nearby_sites or network.pilots, or use closed-form',
  );
}

/**
 * Draws the channels of single blocks. A frame has each user's mean rate since the frame before, and its last SINR.
 * What depends on large-scale gains alone, as triggers do, is the closed form's.
 */
export class MonteCarloModel implements SinrModel {
  readonly sampleBlocks: number;
  private readonly blocks: BlockSinr;
  private readonly drawn: Float64Array;
  /** By user, since an index may change hands between two frames. They count only blocks with a pilot. */
  private readonly rateSum: Float64Array;
  private readonly draws: Int32Array;
  private readonly lastSinr: Float64Array;
  private readonly lastBlock: Int32Array;
  private drawnBlock = -1;
  private frameBlock = -1;

  constructor(
    private readonly setup: SinrSetup,
    private readonly ageing: ChannelAgeing | null,
    private readonly closedForm: SinrModel,
  ) {
    const receivedPower = ageing?.aged ?? setup.receivedPower;
    const { keys, receiver, users, frameBlocks } = setup;
    refuseHugeDraws(setup);
    this.blocks = new BlockSinr(receivedPower, receiver.processing, gramDraw(receiver), keys.contamination);
    this.drawn = new Float64Array(setup.userOf.length);
    this.rateSum = new Float64Array(users);
    this.draws = new Int32Array(users);
    this.lastSinr = new Float64Array(users);
    this.lastBlock = new Int32Array(users).fill(-1);
    this.sampleBlocks = blocksPerDraw(keys.monte_carlo_every_blocks, frameBlocks);
  }

  sinr(): Float64Array {
    return this.closedForm.sinr();
  }

  impairments(userIndex: number): Impairments {
    return this.closedForm.impairments(userIndex);
  }

  sample(block: number): void {
    const { drawn, rateSum, draws, lastSinr, lastBlock } = this;
    const { keys, seed, sitePower, receiver, receivedPower, userOf } = this.setup;
    const streamAt = (site: number): Random => new Random(seed, `block ${block}`, site);
    const chosen = keys.monte_carlo_precoder_norm;
    const norm = chosen === 'per-cell' || chosen === 'per-user' ? chosen : usualNorm(receiver.processing);
    this.ageing?.moveTo(this.ageing.delayDrawnIn(block));
    if (keys.direction === 'uplink') this.blocks.uplink(streamAt, drawn);
    else this.blocks.downlink({ sitePower, norm }, streamAt, drawn);
    this.drawnBlock = block;
    userOf.forEach((user, userIndex) => {
      if (receivedPower.allocation.pilot[userIndex] < 0) return;
      if (lastBlock[user] <= this.frameBlock) rateSum[user] = draws[user] = 0;
      rateSum[user] += rateOf(drawn[userIndex]);
      draws[user]++;
      lastSinr[user] = drawn[userIndex];
      lastBlock[user] = block;
    });
  }

  measure(block: number, sinrDb: Float32Array, se: Float32Array): void {
    const { userOf, receivedPower, dataShare } = this.setup;
    const { pilot } = receivedPower.allocation;
    const missed = (held: number, userIndex: number): boolean =>
      held >= 0 && this.lastBlock[userOf[userIndex]] < this.drawnBlock;
    if (this.drawnBlock <= this.frameBlock || pilot.some(missed)) this.sample(block);
    userOf.forEach((user, userIndex) => {
      const waits = pilot[userIndex] < 0;
      sinrDb[userIndex] = sinrToDb(waits ? 0 : this.lastSinr[user]);
      se[userIndex] = waits ? 0 : (dataShare * this.rateSum[user]) / this.draws[user];
    });
    this.frameBlock = block;
  }
}
