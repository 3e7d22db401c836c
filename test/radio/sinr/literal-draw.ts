/** The paper's equations 1 to 6 as they stand, on vectors of M antennas. This defines what gram-draw.ts must match. */
import type { Random } from '../../../src/core/random.js';
import { nulls, type Receiver } from '../../../src/radio/receiver.js';
import type { SiteDraw } from '../../../src/radio/sinr/monte-carlo/gram-draw.js';
import { fillGaussian } from '../../../src/radio/sinr/monte-carlo/variates.js';
import type { SiteLinks } from '../../../src/radio/sinr/site-links.js';

/** Real and imaginary parts in turn. */
type Vector = Float64Array;
type Complex = readonly [re: number, im: number];

function gaussian(antennas: number, variance: number, random: Random): Vector {
  const vector = new Float64Array(2 * antennas);
  fillGaussian(random, vector);
  return scale(vector, Math.sqrt(variance));
}

function scale(vector: Vector, factor: number): Vector {
  for (let i = 0; i < vector.length; i++) vector[i] *= factor;
  return vector;
}

/** sum += factor·vector */
function add(sum: Vector, [re, im]: Complex, vector: Vector): Vector {
  for (let i = 0; i < sum.length; i += 2) {
    sum[i] += re * vector[i] - im * vector[i + 1];
    sum[i + 1] += re * vector[i + 1] + im * vector[i];
  }
  return sum;
}

/** aᴴb */
function inner(a: Vector, b: Vector): Complex {
  let re = 0;
  let im = 0;
  for (let i = 0; i < a.length; i += 2) {
    re += a[i] * b[i] + a[i + 1] * b[i + 1];
    im += a[i] * b[i + 1] - a[i + 1] * b[i];
  }
  return [re, im];
}

function energyOf(vector: Vector): number {
  return inner(vector, vector)[0];
}

/** One sample of a pilot sequence φ, times `amplitude`. The sequences are the rows of the unitary DFT matrix. */
function pilotSample(pilot: number, sample: number, pilots: number, amplitude: number): Complex {
  const angle = (2 * Math.PI * pilot * sample) / pilots;
  const size = amplitude / Math.sqrt(pilots);
  return [size * Math.cos(angle), size * Math.sin(angle)];
}

/** Eq. 3 over √τp, as a vector for each sample of the pilots: Y = Σ √g·f·φᵀ + N. */
function receivedPilots(linked: SiteLinks, fading: Vector[], antennas: number, random: Random): Vector[] {
  const { pilots, groups, received: gain } = linked;
  const received = Array.from({ length: pilots }, () => gaussian(antennas, 1 / pilots, random));
  const send = (pilot: number, power: number, channel: Vector): void =>
    received.forEach((sum, sample) =>
      add(sum, pilotSample(pilot, sample, pilots, Math.sqrt(power)), channel),
    );
  groups.forEach(({ first, end, distant }, pilot) => {
    for (let link = first; link < end; link++) send(pilot, gain[link], fading[link]);
    if (distant > 0) send(pilot, distant, gaussian(antennas, 1, random));
  });
  return received;
}

/** Eq. 5: correlating with a pilot leaves the channels of all who sent it, and noise. */
function estimate({ pilots, groups, received: gain }: SiteLinks, received: Vector[], pilot: number): Vector {
  const { first, end, distant } = groups[pilot];
  const amplitude =
    1 / Math.sqrt(gain.subarray(first, end).reduce((sum, g) => sum + g, 1 / pilots + distant));
  return received.reduce(
    (sum, vector, sample) => add(sum, pilotSample(-pilot, sample, pilots, amplitude), vector),
    new Float64Array(received[0].length),
  );
}

/** A column of the pseudo-inverse: the part of one estimate that is orthogonal to all the others (Gram-Schmidt). */
function zeroForcing(estimates: Vector[], beam: number): Vector {
  const basis: Vector[] = [];
  for (const vector of [...estimates.toSpliced(beam, 1), estimates[beam]]) {
    const rest = vector.slice();
    for (const known of basis) {
      const [re, im] = inner(known, rest);
      const energy = energyOf(known);
      add(rest, [-re / energy, -im / energy], known);
    }
    basis.push(rest);
  }
  const own = basis[basis.length - 1];
  return scale(own, 1 / energyOf(own));
}

export function literalDraw(receiver: Receiver): SiteDraw {
  const { antennas } = receiver;
  return (linked, random) => {
    // Eqs. 1 and 2: h = √β·f.
    const atPilots = Array.from({ length: linked.user.length }, () => gaussian(antennas, 1, random));
    const received = receivedPilots(linked, atPilots, antennas, random);
    const estimates = linked.served.map((group) => estimate(linked, received, linked.groups.indexOf(group)));
    const combiners = nulls(receiver) ? estimates.map((_, k) => zeroForcing(estimates, k)) : estimates;
    // Ageing: f becomes a·f + √(1 − a²)·CN(0, I).
    const atData = atPilots.map((fading, member) => {
      const ageing = linked.ageing[member];
      return ageing < 1
        ? add(gaussian(antennas, 1 - ageing, random), [Math.sqrt(ageing), 0], fading)
        : fading;
    });
    // Eqs. 4 and 6: what each combiner makes of each user's data.
    const response = new Float64Array(2 * atData.length * combiners.length);
    atData.forEach((fading, member) =>
      combiners.forEach((v, beam) => response.set(inner(v, fading), 2 * (member * combiners.length + beam))),
    );
    return { energy: Float64Array.from(combiners, energyOf), response };
  };
}
