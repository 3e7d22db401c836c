/**
 * The utility of each pilot to each of a site's users, less the harm done on it to the neighbours' users. U is ln(SE),
 * ln(1 + SE) or SE, up to a constant that no assignment can change. All SINRs have the form signal / (denominator + added).
 */
import { startWasm, type Call } from '../../core/wasm.js';

export type Objective = 'log-se' | 'log1p-se' | 'se';

/** Added to each rate, in nats. A little keeps ln(SE) finite for a user with no signal, and ln 2 is 1 bit/s/Hz. */
const RATE_OFFSETS: Record<Objective, number> = { 'log-se': 1e-12, 'log1p-se': Math.LN2, se: 1e-12 };
/** Keeps a utility finite even if the user would take the whole rate of dozens of others. */
const LEAST_PRODUCT = 1e-300;

/** Call `begin`, then `addHarms` for each neighbour, then `finish`. Before each call, fill in the inputs that it names. */
export interface UtilityMatrix {
  /** Input, by the site's own user. */
  readonly added: Float64Array;
  /** Input: by own user for `finish`, and by victim (a neighbour's user) for `addHarms`. */
  readonly signal: Float64Array;
  /** Input: by pilot for `finish`, and by victim for `addHarms`. */
  readonly denominator: Float64Array;
  /** Input, by victim. */
  readonly pilot: Int32Array;
  /** Output, at pilot × `stride` + user. */
  readonly utility: Float64Array;
  readonly stride: number;
  begin(): void;
  /** For one neighbour: own user n would add `added[n]` to the denominator of the victim whose pilot it took. */
  addHarms(users: number, victims: number): void;
  /** Own user n on pilot m has the SINR signal[n] / (denominator[m] + added[n]). */
  finish(users: number): void;
}

/** The plain form, to which tests hold the SIMD one. For the logarithms, `utility` first gathers the product of the shares of their rates that the victims keep. */
export function plainUtilityMatrix(pilots: number, objective: Objective): UtilityMatrix {
  const [added, signal, denominator] = [0, 1, 2].map(() => new Float64Array(pilots));
  const pilot = new Int32Array(pilots);
  const utility = new Float64Array(pilots * pilots);
  const logs = objective !== 'se';
  const nats = (sinr: number): number => Math.log(1 + sinr) + RATE_OFFSETS[objective];
  return {
    added,
    signal,
    denominator,
    pilot,
    utility,
    stride: pilots,
    begin: () => void utility.fill(logs ? 1 : 0),
    addHarms(users, victims) {
      for (let victim = 0; victim < victims; victim++) {
        const before = nats(signal[victim] / denominator[victim]);
        for (let user = 0, at = pilot[victim] * pilots; user < users; user++, at++) {
          const after = nats(signal[victim] / (denominator[victim] + added[user]));
          utility[at] = logs ? utility[at] * (after / before) : utility[at] + (after - before);
        }
      }
    },
    finish(users) {
      for (let on = 0; on < pilots; on++) {
        for (let user = 0, at = on * pilots; user < users; user++, at++) {
          const own = nats(signal[user] / (denominator[on] + added[user]));
          utility[at] = logs ? Math.log(utility[at] * own + LEAST_PRODUCT) : (utility[at] + own) * Math.LOG2E;
        }
      }
    },
  };
}

/** The same to 1e-9, two users at a time. Null if WebAssembly cannot get its memory. */
export function simdUtilityMatrix(pilots: number, objective: Objective): UtilityMatrix | null {
  const stride = pilots + (pilots % 2);
  const rowBytes = 8 * stride;
  const inputs = { added: rowBytes, signal: rowBytes, denominator: rowBytes, pilot: rowBytes };
  const logs = Number(objective !== 'se');
  const wasm = startWasm(
    { ...inputs, before: rowBytes, utility: rowBytes * pilots },
    { pilots, rowBytes, logs, rateOffset: RATE_OFFSETS[objective] },
  );
  if (!wasm) return null;
  const { buffer, at, exports } = wasm;
  const { beginUtility, addHarms, finishUtility } = exports as Record<string, Call>;
  return {
    added: new Float64Array(buffer, at.added, pilots),
    signal: new Float64Array(buffer, at.signal, pilots),
    denominator: new Float64Array(buffer, at.denominator, pilots),
    pilot: new Int32Array(buffer, at.pilot, pilots),
    utility: new Float64Array(buffer, at.utility, stride * pilots),
    stride,
    begin: beginUtility,
    addHarms,
    finish: finishUtility,
  };
}

export function utilityMatrix(pilots: number, objective: Objective, kernel: 'simd' | 'plain'): UtilityMatrix {
  return (
    (kernel === 'simd' ? simdUtilityMatrix(pilots, objective) : null) ?? plainUtilityMatrix(pilots, objective)
  );
}
