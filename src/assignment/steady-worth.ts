/** What `steady` counts a user as worth, and how much of that a contaminator takes. */

export type Objective = 'log-se' | 'se';

/** Keeps ln(SE) finite for a user with no signal. In nats. */
const LEAST_RATE = 1e-12;
/** Below this, the first term that the series leaves out is under 1e-9. */
const SERIES_LIMIT = 0.06;

/** ln(1 + rise/base). Most harms are tiny, and for those a series is several times quicker than a logarithm. */
function logOfRise(rise: number, base: number): number {
  // ln(1 + x) = 2·artanh(z) with z = x/(2 + x).
  const z = rise / (2 * base + rise);
  if (z > SERIES_LIMIT) return Math.log(1 + rise / base);
  const square = z * z;
  return z * (2 + square * (2 / 3 + square * (2 / 5)));
}

/** ln(1 + SINR), in nats. */
function natsAt(signal: number, denominator: number): number {
  return Math.log(1 + signal / denominator) + LEAST_RATE;
}

/** U, for SINR = signal/denominator, up to a constant that no assignment can change. */
export function worth(objective: Objective, signal: number, denominator: number): number {
  const nats = natsAt(signal, denominator);
  return objective === 'se' ? nats * Math.LOG2E : Math.log(nats);
}

/**
 * Adds to harm[first + n] the worth that a neighbour's user would lose to each of `count` users n, who would add
 * `added[n]` to its denominator.
 */
export function addHarms(
  harm: Float64Array,
  first: number,
  objective: Objective,
  signal: number,
  denominator: number,
  added: Float64Array,
  count: number,
): void {
  const nats = natsAt(signal, denominator);
  const plain = objective === 'se';
  for (let user = 0; user < count; user++) {
    // ln(1 + S/D) − ln(1 + S/(D + a)) = ln(1 + a·S/(D·(D + S + a)))
    const lost = logOfRise(added[user] * signal, denominator * (denominator + signal + added[user]));
    harm[first + user] += plain
      ? lost * Math.LOG2E
      : logOfRise(lost, nats - lost > LEAST_RATE ? nats - lost : LEAST_RATE);
  }
}
