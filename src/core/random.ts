/** Random streams keyed by seed, purpose and entity, so that no stream depends on which others exist. */

function mix(state: number, word: number): number {
  let h = (state ^ word) + 0x9e3779b9;
  h = Math.imul(h ^ (h >>> 16), 0x21f0aaad);
  h = Math.imul(h ^ (h >>> 15), 0x735a2d97);
  return h ^ (h >>> 15);
}

/** 32 well-mixed bits from a key and two whole numbers. */
export function hashOf(key: number, first: number, second: number): number {
  return mix(mix(key, first), second) >>> 0;
}

/** The xoshiro128** generator of Blackman and Vigna. */
export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = NaN;

  constructor(seed: number, purpose: string, entity = 0) {
    for (let word = 0; word < 4; word++) {
      let key = mix(mix(0, word), seed);
      for (let i = 0; i < purpose.length; i++) key = mix(key, purpose.charCodeAt(i));
      this.state[word] = mix(key, entity);
    }
  }

  uint32(): number {
    const s = this.state;
    const scaled = Math.imul(s[1], 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return result >>> 0;
  }

  /** Uniform in (0, 1). */
  uniform(): number {
    return (this.uint32() + 0.5) / 4294967296;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** A whole number from 0 to count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** N(0, 1), by the polar method. */
  normal(): number {
    const spare = this.spareNormal;
    if (!Number.isNaN(spare)) {
      this.spareNormal = NaN;
      return spare;
    }
    for (;;) {
      const a = 2 * this.uniform() - 1;
      const b = 2 * this.uniform() - 1;
      const square = a * a + b * b;
      if (square >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = b * scale;
      return a * scale;
    }
  }

  /** 0 to count − 1 in a random order. */
  permutation(count: number): number[] {
    const order = Array.from({ length: count }, (_, i) => i);
    for (let i = count - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [order[i], order[j]] = [order[j], order[i]];
    }
    return order;
  }
}
