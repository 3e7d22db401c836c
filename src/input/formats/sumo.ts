/** SUMO floating-car data: `<timestep>` elements that list everyone who is present. */
import { InputError, type Place } from '../../core/errors.js';
import { quoted } from '../../core/text.js';
import type { Declared } from '../coordinates.js';
import { ABSENT, Movers, SECONDS, type Reading } from '../movers.js';
import { requireNumber } from '../numbers.js';
import { PlaceholderFilter } from '../placeholders.js';
import type { TextFile } from '../text-file.js';
import type { Attributes, XmlVisitor } from '../xml.js';

/** What --human-readable-time writes: [days:]hours:minutes:seconds. */
const READABLE_TIME = /^(?:(\d+):)?(\d+):(\d\d):(\d\d(?:\.\d+)?)$/;

function stepTimeS(text: string | undefined, place: Place): number {
  if (!text) throw new InputError('the timestep has no time: its timestamp is missing', place);
  const parts = READABLE_TIME.exec(text);
  if (!parts) return requireNumber(text, 'the time', place);
  return Number(parts[1] ?? 0) * 86_400 + Number(parts[2]) * 3600 + Number(parts[3]) * 60 + Number(parts[4]);
}

interface Sample {
  readonly id: string;
  readonly x: number;
  readonly y: number;
  readonly place: Place;
}

export class SumoReader implements XmlVisitor {
  private readonly movers: Movers;
  /** The last time step in which each mover was listed, by its index. */
  private readonly lastStep: number[] = [];
  private header = '';
  private step = 0;
  private timeS = -Infinity;
  private shortestStepS = Infinity;
  private vehicle: Attributes = {};
  private containers = false;
  private readonly placeholders = new PlaceholderFilter<Sample>(false, ({ id, x, y, place }) => {
    const mover = this.movers.get(id, place);
    if (this.lastStep[mover.index] < this.step - 1) mover.last = ABSENT;
    this.lastStep[mover.index] = this.step;
    this.movers.add(mover, this.timeS, x, y, place);
  });

  constructor(private readonly text: TextFile) {
    this.movers = new Movers(text.file);
  }

  /** SUMO copies its options into a comment, and nothing else marks degrees. */
  comment(text: string): void {
    this.header = text;
  }

  open(name: string, attributes: Attributes, parent: string, place: Place): void {
    if (name === 'timestep') this.openStep(stepTimeS(attributes.time, place), place);
    else if (name === 'container') this.containers = true;
    else if (name === 'vehicle' || name === 'person') {
      const riding = parent === 'vehicle' && this.step > 0;
      if (parent !== 'timestep' && !riding) {
        throw new InputError(`this ${name} is outside any timestep, so its timestamp is missing`, place);
      }
      if (!attributes.id) throw new InputError(`this ${name} has no id`, place);
      if (name === 'vehicle') this.vehicle = attributes;
      const at = riding && attributes.x === undefined ? this.vehicle : attributes;
      const [x, y] = [requireNumber(at.x, 'x', place), requireNumber(at.y, 'y', place)];
      this.placeholders.offer({ id: `${name}:${attributes.id}`, x, y, place }, x, y);
    } else if (parent === 'timestep') {
      throw new InputError(`expected a vehicle or a person, found ${quoted(name)}`, place);
    }
  }

  finish(): Reading {
    this.placeholders.finish(this.text.notes);
    if (this.containers)
      this.text.notes.push('containers were left out: only vehicles and persons are users');
    return {
      format: 'sumo-fcd',
      movers: this.movers,
      declared: this.declared(),
      clock: SECONDS,
      // The file lists every absence. But where it leaves out empty steps, only the clock shows that everyone was away.
      maxGapS: this.isOn('fcd-output.skip-empty') ? 1.5 * this.shortestStepS : Infinity,
    };
  }

  private openStep(timeS: number, place: Place): void {
    if (timeS < this.timeS) {
      throw new InputError(`time goes back from ${this.timeS} to ${timeS}; SUMO's steps are in order`, place);
    }
    if (timeS === this.timeS) return;
    this.shortestStepS = Math.min(this.shortestStepS, timeS - this.timeS);
    this.timeS = timeS;
    this.step++;
  }

  private isOn(option: string): boolean {
    return new RegExp(`<${option}\\s+value=["'](?:true|1|yes|on|x|t)["']`, 'i').test(this.header);
  }

  private declared(): Declared {
    if (!this.isOn('fcd-output.geo'))
      return /configuration/i.test(this.header) ? 'usually-metres' : 'unknown';
    if (this.movers.evidence.fitsGlobe) return 'degrees';
    this.text.notes.push('the header says fcd-output.geo, but x and y are too large to be degrees');
    return 'unknown';
  }
}
