/** The built-in source of gains: path loss, shadowing, line of sight and the sectors' antennas. ../kernel/simd is its fast twin. */
import type { Indoors } from '../../core/links.js';
import { Random } from '../../core/random.js';
import { fromDb, RADIANS_PER_DEGREE, toDb } from '../../core/units.js';
import type { Point } from '../../geometry/hex.js';
import type { Layout } from '../../geometry/layout.js';
import { cellsByMast } from '../../geometry/mast-order.js';
import { antennaDb, meanAntennaGain, type SectorAntenna } from './antenna.js';
import { userHeightM } from './building.js';
import {
  COARSE_EXPONENTIAL,
  EXPONENTIAL,
  FieldPoint,
  makeField,
  normalTable,
  SMOOTH,
  type Field,
} from './field.js';
import { lineOfSightProbability, pathLossDb, type PathLoss } from './path-loss.js';
import { meanSoftSightShare, softSightShare, softSightSteepness } from './soft-sight.js';
import type { GainSource, UserGains } from './source.js';
import { normalCdf } from './special.js';

export interface ShadowingSettings {
  readonly sigmaDb: number;
  readonly decorrelationM: number;
}

export interface PropagationSettings {
  readonly seed: number;
  readonly pathLossOf: (indoors: Indoors | null) => PathLoss;
  /** Outdoors without line of sight, outdoors with it, and indoors. */
  readonly shadowing: Readonly<Record<'nlos' | 'los' | 'indoor', ShadowingSettings>>;
  readonly siteCorrelation: number;
  /** The carrier, if line of sight comes and goes gradually. */
  readonly softSightGhz: number | null;
  readonly sightField: 'exponential' | 'smooth';
  readonly sightDecorrelationM: number;
  /** These two count only in a layout with sectors. */
  readonly antenna: SectorAntenna;
  readonly mastHeightM: number;
}

/** A link's shadowing is commonDb × the field's channel that all masts share + ownDb × its mast's own channel. */
export interface Shadowing {
  readonly field: Field;
  readonly commonDb: number;
  readonly ownDb: number;
}

/** The terms that depend on a user's height and building. */
export interface UserTerms {
  readonly pathLoss: PathLoss;
  readonly shadowing: Shadowing;
  readonly inSightShadowing: Shadowing;
  readonly belowAntennaM: number;
}

/** Mean linear gains. That without line of sight is still to be multiplied by the user's common shadowing. */
export interface MeanGain {
  readonly nlos: number;
  readonly los: number;
}

/** SIMD reads this many channels at once. */
const LANES = 4;

/** E[10^(x/10)] for x normal with this σ. */
function lognormalMean(sigmaDb: number): number {
  return fromDb((sigmaDb * sigmaDb * Math.LN10) / 20);
}

/** A user who is nearer than the least distance counts as that far here, too. */
function zenithDeg({ belowAntennaM, pathLoss }: UserTerms, groundM: number): number {
  return 90 + Math.atan2(belowAntennaM, Math.max(groundM, pathLoss.minDistanceM)) / RADIANS_PER_DEGREE;
}

export class Propagation implements GainSource {
  /** These three are for users outdoors. */
  readonly pathLoss: PathLoss;
  readonly shadowing: Shadowing;
  readonly inSightShadowing: Shadowing;
  /** Indoors it is the same in sight and out of it. */
  readonly indoorShadowing: Shadowing;
  /** A link is in sight where Φ(this field) ≤ P(LOS). It is empty if the model has no line of sight. */
  readonly sightField: Field;
  /** That of `softSightShare`, or null if a link is wholly in sight or out of it. */
  readonly sightSteepness: number | null;
  /** The cells in the order of their masts' channels, in which neighbours on the map come together. */
  readonly cellOrder: readonly number[];
  /** By cell: its mast's channel in every field. */
  readonly channelOf: Int32Array;
  readonly commonChannel: number;
  readonly normals: Float32Array;
  /** Both are null without sectors. */
  readonly antenna: SectorAntenna | null;
  readonly boresightDeg: readonly number[] | null;

  constructor(
    private readonly settings: PropagationSettings,
    layout: Layout,
  ) {
    const { seed, siteCorrelation, softSightGhz } = settings;
    const pathLoss = settings.pathLossOf(null);
    const { torus } = layout.area;
    const shadowingOf = ({ sigmaDb, decorrelationM }: ShadowingSettings, purpose: string): Shadowing => ({
      field: makeField(EXPONENTIAL, decorrelationM, torus, new Random(seed, purpose)),
      commonDb: sigmaDb * Math.sqrt(siteCorrelation),
      ownDb: sigmaDb * Math.sqrt(1 - siteCorrelation),
    });
    const hasSight = pathLoss.lineOfSight !== null;
    this.pathLoss = pathLoss;
    this.shadowing = shadowingOf(settings.shadowing.nlos, 'shadowing');
    this.inSightShadowing = hasSight
      ? shadowingOf(settings.shadowing.los, 'shadowing in sight')
      : { field: [], commonDb: 0, ownDb: 0 };
    this.indoorShadowing = shadowingOf(settings.shadowing.indoor, 'shadowing indoors');
    const sightShape = settings.sightField === 'smooth' ? SMOOTH : COARSE_EXPONENTIAL;
    this.sightField = hasSight
      ? makeField(sightShape, settings.sightDecorrelationM, torus, new Random(seed, 'sight'))
      : [];
    this.sightSteepness = hasSight && softSightGhz !== null ? softSightSteepness(softSightGhz) : null;
    const masts = cellsByMast(layout, LANES);
    this.cellOrder = masts.flat();
    this.channelOf = new Int32Array(layout.cells);
    masts.forEach((cells, channel) => cells.forEach((cell) => (this.channelOf[cell] = channel)));
    this.commonChannel = LANES * Math.ceil(masts.length / LANES);
    // Errors in known gains are read from this table too, one for each cell.
    this.normals = normalTable(seed, LANES * Math.ceil(layout.cells / LANES) + LANES);
    this.boresightDeg = layout.boresightDeg ?? null;
    this.antenna = this.boresightDeg && settings.antenna;
  }

  forUser(indoors: Indoors | null): UserTerms {
    return {
      pathLoss: indoors ? this.settings.pathLossOf(indoors) : this.pathLoss,
      shadowing: indoors ? this.indoorShadowing : this.shadowing,
      inSightShadowing: indoors ? this.indoorShadowing : this.inSightShadowing,
      belowAntennaM: this.settings.mastHeightM - userHeightM(indoors),
    };
  }

  /** The gain of a cell's antenna towards a user at this offset from its mast. Without sectors it is 0 dB. */
  antennaDb(user: UserTerms, cell: number, { xM, yM }: Readonly<Point>): number {
    if (!this.antenna || !this.boresightDeg) return 0;
    const azimuthDeg = Math.atan2(yM, xM) / RADIANS_PER_DEGREE - this.boresightDeg[cell];
    return antennaDb(this.antenna, zenithDeg(user, Math.sqrt(xM * xM + yM * yM)), azimuthDeg);
  }

  at(place: Readonly<Point>, indoors: Indoors | null): UserGains {
    const { sightSteepness, commonChannel } = this;
    const user = this.forUser(indoors);
    const { pathLoss, shadowing, inSightShadowing } = user;
    const [nlosField, losField, sightField] = [shadowing.field, inSightShadowing.field, this.sightField].map(
      (field) => new FieldPoint(field, this.normals, place.xM, place.yM),
    );
    const [commonShadow, losCommon] = [nlosField.value(commonChannel), losField.value(commonChannel)];
    const nlosDb = (channel: number, groundM: number): number =>
      shadowing.commonDb * commonShadow +
      shadowing.ownDb * nlosField.value(channel) -
      pathLossDb(pathLoss, groundM, false);
    const losDb = (channel: number, groundM: number): number =>
      inSightShadowing.commonDb * losCommon +
      inSightShadowing.ownDb * losField.value(channel) -
      pathLossDb(pathLoss, groundM, true);
    const mastDb = (channel: number, groundM: number): number => {
      if (!pathLoss.lineOfSight) return nlosDb(channel, groundM);
      const probability = lineOfSightProbability(pathLoss, groundM);
      const sight = sightField.value(channel);
      if (sightSteepness === null)
        return (normalCdf(sight) <= probability ? losDb : nlosDb)(channel, groundM);
      const share = softSightShare(sightSteepness, probability, sight);
      return toDb(share * fromDb(losDb(channel, groundM)) + (1 - share) * fromDb(nlosDb(channel, groundM)));
    };
    return {
      commonShadow,
      gainDb: (cell, offset) =>
        mastDb(this.channelOf[cell], Math.sqrt(offset.xM * offset.xM + offset.yM * offset.yM)) +
        this.antennaDb(user, cell, offset),
    };
  }

  /** What a link of this length gives on average, which stands for the distant links of a large network. */
  meanGain(user: UserTerms, groundM: number): MeanGain {
    const { sightSteepness, antenna } = this;
    const { pathLoss, shadowing, inSightShadowing } = user;
    const antennaGain = antenna ? meanAntennaGain(antenna, zenithDeg(user, groundM)) : 1;
    const probability = lineOfSightProbability(pathLoss, groundM);
    const share = sightSteepness === null ? probability : meanSoftSightShare(sightSteepness, probability);
    const inSightSigmaDb = Math.hypot(inSightShadowing.commonDb, inSightShadowing.ownDb);
    return {
      nlos:
        (1 - share) *
        fromDb(-pathLossDb(pathLoss, groundM, false)) *
        lognormalMean(shadowing.ownDb) *
        antennaGain,
      los:
        share &&
        share * fromDb(-pathLossDb(pathLoss, groundM, true)) * lognormalMean(inSightSigmaDb) * antennaGain,
    };
  }
}
