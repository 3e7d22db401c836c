/** One run in which the program on standard input is the scheme, or one cell's scheme, or watches the scheme. */
import type { Awaitable } from '../../core/awaitable.js';
import { InputError } from '../../core/errors.js';
import type { World } from '../../environment/world.js';
import { Measures } from '../../metrics/measures.js';
import { Outcomes } from '../../metrics/outcome.js';
import { decide, decideNetwork } from '../../pilots/decide.js';
import type { Subject } from '../../pilots/external/asks.js';
import { Conversation, schemeOf } from '../../pilots/external/conversation.js';
import { siteData, type Channel, type Message } from '../../pilots/external/protocol.js';
import { checkParameters } from '../../pilots/parameters.js';
import { schemeNamed } from '../../pilots/scheme-choice.js';
import { warnOnStderr } from '../../pilots/user-scheme.js';
import { heldPilots, type NamedScheme, type Site } from '../../schemes/scheme.js';
import { Simulation } from '../../simulation/simulation.js';

export interface Player {
  readonly channel: Channel;
  readonly hello: Message;
  /** If set, the program decides for this cell only. */
  readonly cell?: number;
}

export class Episode {
  private readonly conversation: Conversation;
  private readonly simulation: Simulation;
  private readonly outcomes: Outcomes;
  /** What the program sent in place of an answer, to leave the episode. */
  private request?: Message;

  constructor(
    private readonly world: World,
    private readonly player: Player,
    custom?: NamedScheme,
  ) {
    this.conversation = new Conversation(player.channel);
    this.simulation = new Simulation(world, { custom: this.scheme(custom), frames: 'metricsOnly' });
    this.outcomes = new Outcomes(this.simulation.header);
  }

  private scheme(custom?: NamedScheme): NamedScheme {
    const { scenario } = this.world;
    const { hello, cell } = this.player;
    const usual = (): NamedScheme =>
      schemeNamed(scenario, custom?.name ?? scenario.assignment.scheme, custom);
    const name = typeof hello.name === 'string' ? hello.name : 'agent';
    const own = hello.watches ? undefined : schemeOf(hello, name, (...all) => this.put(...all), warnOnStderr);
    checkParameters(scenario.assignment.parameters, [own ?? [], custom ?? []].flat());
    if (!own) return this.watched(usual());
    return cell === undefined ? own : inOneCell(own, cell, usual());
  }

  /** Lets the program watch a scheme: each question carries the scheme's choice, and the answer is ignored. */
  private watched(scheme: NamedScheme): NamedScheme {
    const { cell } = this.player;
    if (scheme.assignNetwork) {
      return {
        ...scheme,
        assignNetwork: async (network) => {
          const chosen = await decideNetwork(scheme, network);
          const { timeS, sites } = network;
          await this.put({ type: 'assignNetwork', timeS, sites: sites.map(siteData), chosen }, { network });
          return chosen;
        },
      };
    }
    return {
      ...scheme,
      // The program may ask for more than the scheme does.
      needs: undefined,
      assign: async (site) => {
        const chosen = await decide(scheme, site);
        const { timeS, network } = site;
        if (site.cell === (cell ?? site.cell))
          await this.put({ type: 'assign', timeS, site: siteData(site), chosen }, { site, network });
        return chosen;
      },
    };
  }

  private withOutcome(question: Message): Message {
    return this.player.hello.outcomes ? { ...question, outcome: this.outcomes.take() } : question;
  }

  private async put(question: Message, subject: Subject): Promise<Message> {
    const message = await this.conversation.put(this.withOutcome(question), subject);
    if (message.type !== 'reset' && message.type !== 'close') return message;
    this.request = message;
    throw new Error('the episode was left');
  }

  /** Returns the program's next request. */
  async play(): Promise<Message> {
    const { simulation, player } = this;
    const measures = new Measures(simulation.header);
    try {
      for await (const part of simulation.parts()) {
        measures.add(part);
        this.outcomes.add(part);
      }
    } catch (error) {
      if (this.request) return this.request;
      throw error;
    }
    const sites = simulation.sites();
    const site = player.cell === undefined ? undefined : sites[player.cell];
    const { timeS, network } = site ?? sites[0];
    const last = site ? { site: siteData(site) } : { sites: sites.map(siteData) };
    const end = { type: 'end', timeS, ...last, measures: measures.summary() };
    return this.conversation.put(this.withOutcome(end), { site, network });
  }
}

/** A scheme in which `own` decides for one cell and `others` for the rest. `others` admits the users of every cell. */
function inOneCell(own: NamedScheme, cell: number, others: NamedScheme): NamedScheme {
  if (own.assignNetwork || own.admit) throw new InputError('with --cell, the program decides only "assign"');
  if (others.assignNetwork)
    throw new InputError(
      `${others.name} decides for the whole network, so it cannot leave one cell to another`,
    );
  const assign = (site: Site): Awaitable<ArrayLike<number>> =>
    ((site.cell === cell ? own : others).assign ?? heldPilots)(site);
  const parameters = { ...others.parameters, ...own.parameters };
  return {
    ...others,
    name: `${own.name} among ${others.name}`,
    assign,
    costs: undefined,
    parameters,
    custom: true,
  };
}
