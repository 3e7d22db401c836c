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

function stateWord(word: number, seed: number, purpose: string, entity: number): number {
  let key = mix(mix(0, word), seed);
  for (let i = 0; i < purpose.length; i++) key = mix(key, purpose.charCodeAt(i));
  return mix(key, entity);
}

/** The xoshiro128** generator of Blackman and Vigna. */
export class Random {
  private s0: number;
  private s1: number;
  private s2: number;
  private s3: number;
  private spareNormal = NaN;

  constructor(seed: number, purpose: string, entity = 0) {
    this.s0 = stateWord(0, seed, purpose, entity);
    this.s1 = stateWord(1, seed, purpose, entity);
    this.s2 = stateWord(2, seed, purpose, entity);
    this.s3 = stateWord(3, seed, purpose, entity);
  }

  /** The next 32 bits. They are signed, since V8 would put a large unsigned number on the heap. */
  private int32(): number {
    const { s0, s1 } = this;
    const scaled = Math.imul(s1, 5);
    const s2 = this.s2 ^ s0;
    const s3 = this.s3 ^ s1;
    this.s0 = s0 ^ s3;
    this.s1 = s1 ^ s2;
    this.s2 = s2 ^ (s1 << 9);
    this.s3 = (s3 << 11) | (s3 >>> 21);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  /** Uniform in (0, 1). */
  uniform(): number {
    return ((this.int32() >>> 0) + 0.5) / 4294967296;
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
