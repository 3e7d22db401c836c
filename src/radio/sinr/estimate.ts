/**
 * The quality of an MMSE channel estimate (docs/model.md), which every SINR model takes from here. g is a received power over
 * the noise, and `ageing` is a².
 */

/** 1/τp + Σ g: what a site receives on a pilot once it has correlated with it. `received` is Σ g of all who send it. */
export function pilotPower(pilotLength: number, received: number): number {
  return 1 / pilotLength + received;
}

/** q = a²·g / (1/τp + Σ g): the share of the power of a user's data that its estimate accounts for. */
export function estimateQuality(g: number, ageing: number, onPilot: number): number {
  return (ageing * g) / onPilot;
}

/** g·(1 − q), arranged so that nothing cancels. `others` is Σ g of the other users on the pilot. */
export function errorPower(g: number, ageing: number, others: number, pilotLength: number): number {
  return (g * pilotPower(pilotLength, others + (1 - ageing) * g)) / pilotPower(pilotLength, others + g);
}

/** The users on one pilot, at one site or in one beam of it. */
export class PilotSharers {
  /** Σ g */
  received: number;
  /** (Σ g)² − Σ a²·g², summed from its parts so that nothing cancels. */
  private unexplained: number;

  /** `distant` is Σ g of users who are too weak to be estimated. */
  constructor(
    private readonly pilotLength: number,
    distant: number,
  ) {
    this.received = distant;
    this.unexplained = distant * distant;
  }

  add(g: number, ageing: number): void {
    this.unexplained += g * (2 * this.received + (1 - ageing) * g);
    this.received += g;
  }

  get pilotPower(): number {
    return pilotPower(this.pilotLength, this.received);
  }

  /** Σ g·(1 − q) */
  get errorPower(): number {
    return (this.received / this.pilotLength + this.unexplained) / this.pilotPower;
  }
}
