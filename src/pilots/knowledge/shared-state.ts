/** The network as the latest message of each site describes it. It holds nothing that has not crossed the backhaul. */
import type { PilotPlan } from '../../radio/pilot-plan.js';
import { sharesAnyPilot } from '../../schemes/cross-links.js';
import type { Neighbour, NeighbourUser, PilotLoad, SiteUser } from '../../schemes/scheme.js';
import type { SiteMessage, UserReport } from './reports.js';

export class SharedState {
  /** By cell. A user is only in the cell that reported it last. */
  private readonly users: UserReport[][];
  private readonly noise: Float64Array;
  /** By user. It outlasts the user's place in its cell's list, so that the next cell can admit it by its last report. */
  private readonly latest = new Map<number, UserReport>();
  /** By cell × pilots + the cell's own number for a pilot: Σ g, Σ g² and the count of other cells' users on it. */
  private readonly totals: Float64Array;
  private readonly squares: Float64Array;
  private readonly counts: Int32Array;
  private readonly pilots: number;
  /** By cell, during `neighboursOf`: the gains there of the asker's users. */
  private readonly heardAt: (number[] | undefined)[];

  constructor(private readonly plan: PilotPlan) {
    const cells = plan.pilotIds.length;
    this.pilots = plan.reuse.length;
    this.heardAt = plan.pilotIds.map(() => undefined);
    this.users = plan.pilotIds.map(() => []);
    // Until its first message a site has no users, so any positive noise will do.
    this.noise = new Float64Array(cells).fill(1);
    this.totals = new Float64Array(cells * this.pilots);
    this.squares = new Float64Array(cells * this.pilots);
    this.counts = new Int32Array(cells * this.pilots);
  }

  receive({ cell, noisePerAntenna, users }: SiteMessage): void {
    for (const old of this.users[cell]) this.addToSums(old, -1);
    for (const report of users) {
      const earlier = this.latest.get(report.id);
      if (earlier && earlier.cell !== cell) this.withdraw(earlier);
      this.latest.set(report.id, report);
      this.addToSums(report, 1);
    }
    this.users[cell] = [...users];
    this.noise[cell] = noisePerAntenna;
  }

  private withdraw(report: UserReport): void {
    const place = this.users[report.cell].indexOf(report);
    if (place < 0) return;
    this.users[report.cell].splice(place, 1);
    this.addToSums(report, -1);
  }

  private addToSums({ cell, pilot, heardBy, heard }: UserReport, sign: 1 | -1): void {
    const { totals, squares, counts, pilots } = this;
    const { pilotIds } = this.plan;
    for (let link = 0; link < heard.length; link++) {
      if (pilotIds[heardBy[link]][pilot] !== pilotIds[cell][pilot]) continue;
      const at = heardBy[link] * pilots + pilot;
      counts[at] += sign;
      // An empty sum is set to 0, so that rounding errors do not pile up in it.
      totals[at] = counts[at] === 0 ? 0 : totals[at] + sign * heard[link];
      squares[at] = counts[at] === 0 ? 0 : squares[at] + sign * heard[link] * heard[link];
    }
  }

  reportOf(user: number): UserReport | undefined {
    return this.latest.get(user);
  }

  usersIn(cell: number): SiteUser[] {
    return this.users[cell].map(({ id, pilot, gain }) => ({ id, pilot, gain }));
  }

  noisePerAntenna(cell: number): number {
    return this.noise[cell];
  }

  /** What the reports of other cells' users add up to on each of the cell's pilots. */
  loadsAt(cell: number): PilotLoad[] {
    return this.plan.reuse.map((_, pilot) => ({
      received: Math.max(0, this.totals[cell * this.pilots + pilot]),
      contamination: Math.max(0, this.squares[cell * this.pilots + pilot]),
    }));
  }

  /**
   * Calls `visit` with a user's g at each site in its last report. `power` is what it sends now, if the asker knows
   * that: a handover changes it.
   */
  eachLink(user: number, power: number | undefined, visit: (cell: number, gain: number) => void): void {
    const report = this.latest.get(user);
    if (!report) return;
    const scale = (power ?? report.power) / report.power;
    visit(report.cell, scale * report.gain);
    for (let link = 0; link < report.heard.length; link++)
      visit(report.heardBy[link], scale * report.heard[link]);
  }

  /** 0 at a site that the user's last report leaves out. */
  gain(user: number, power: number | undefined, cell: number): number {
    let found = 0;
    this.eachLink(user, power, (at, gain) => (found = at === cell ? gain : found));
    return found;
  }

  /** The sites that the asker's users have reported. `powerOf` is as for `eachLink`, by the place in `users`. */
  neighboursOf(
    asker: number,
    users: readonly SiteUser[],
    powerOf: (user: number) => number | undefined,
  ): Neighbour[] {
    const { pilotIds } = this.plan;
    const { heardAt } = this;
    const cells: number[] = [];
    const silence = users.map(() => 0);
    users.forEach(({ id }, user) =>
      this.eachLink(id, powerOf(user), (cell, gain) => {
        if (!heardAt[cell]) cells.push(cell);
        (heardAt[cell] ??= silence.slice())[user] = gain;
      }),
    );
    // A user who has handed over to the asker may still be in its old cell's message.
    const entered = users.map(({ id }) => this.latest.get(id)).filter((report) => report?.cell !== asker);
    const ours = this.plan.reuse.map((): UserReport | undefined => undefined);
    for (const report of this.users[asker]) ours[report.pilot] = report;
    const neighbours: Neighbour[] = [];
    for (const cell of cells) {
      const hears = heardAt[cell]!;
      heardAt[cell] = undefined;
      if (cell === asker || !sharesAnyPilot(pilotIds[cell], pilotIds[asker])) continue;
      const theirs: NeighbourUser[] = [];
      for (const report of this.users[cell]) {
        if (pilotIds[cell][report.pilot] !== pilotIds[asker][report.pilot]) continue;
        if (entered.length === 0 || !entered.includes(report))
          theirs.push(this.neighbourUser(report, ours[report.pilot]));
      }
      neighbours.push({ cell, noisePerAntenna: this.noise[cell], hears, users: theirs });
    }
    return neighbours;
  }

  /** Its load leaves out `ours`, the asker's user on the same pilot. */
  private neighbourUser({ id, cell, pilot, gain }: UserReport, ours: UserReport | undefined): NeighbourUser {
    const at = cell * this.pilots + pilot;
    const link = ours ? ours.heardBy.indexOf(cell) : -1;
    const fromUs = link < 0 ? 0 : ours!.heard[link];
    const received = Math.max(0, this.totals[at] - fromUs);
    return { id, pilot, gain, received, contamination: Math.max(0, this.squares[at] - fromUs * fromUs) };
  }
}
