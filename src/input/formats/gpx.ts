/** GPX 1.0 and 1.1: a track is a mover, and each of its segments a stretch of presence. */
import { InputError, type Place } from '../../core/errors.js';
import { timestampReader, type TimeReader } from '../clocks.js';
import { counted, grouped } from '../limits.js';
import { ABSENT, Movers, type Reading } from '../movers.js';
import { requireNumber } from '../numbers.js';
import { PlaceholderFilter } from '../placeholders.js';
import type { MovementSettings } from '../settings.js';
import type { TextFile } from '../text-file.js';
import type { Attributes, XmlVisitor } from '../xml.js';

interface TrackPoint {
  readonly track: number;
  readonly segment: number;
  readonly lon: number;
  readonly lat: number;
  readonly place: Place;
  time?: { text: string; place: Place };
}

export class GpxReader implements XmlVisitor {
  private readonly movers: Movers;
  private readonly times: TimeReader;
  private track = -1;
  private segment = 0;
  private lastSegment = 0;
  private point: TrackPoint | undefined;
  private readonly placeholders = new PlaceholderFilter<TrackPoint>(true, (point) => this.add(point));
  private firstUntimed: Place | undefined;
  private untimed = 0;
  private otherPoints = 0;

  constructor(
    private readonly text: TextFile,
    settings: MovementSettings,
  ) {
    this.times = timestampReader(text.file, settings);
    this.movers = new Movers(text.file);
  }

  open(name: string, attributes: Attributes, parent: string, place: Place): void {
    if (name === 'trk') this.track++;
    else if (name === 'trkseg') this.segment++;
    else if (name === 'wpt' || name === 'rtept') this.otherPoints++;
    else if (name === 'trkpt') {
      if (this.track < 0 || (parent !== 'trkseg' && parent !== 'trk')) {
        throw new InputError('this point is outside any track', place);
      }
      const lon = requireNumber(attributes.lon, 'lon', place);
      this.point = {
        track: this.track,
        segment: this.segment,
        lon,
        lat: requireNumber(attributes.lat, 'lat', place),
        place,
      };
    }
  }

  close(name: string, text: string, parent: string, place: Place): void {
    const { point } = this;
    if (!point) return;
    if (name === 'time' && parent === 'trkpt' && text.trim() !== '')
      point.time = { text: text.trim(), place };
    else if (name === 'trkpt') {
      this.point = undefined;
      this.placeholders.offer(point, point.lon, point.lat);
    }
  }

  private add({ track, segment, lon, lat, time, place }: TrackPoint): void {
    if (!time) {
      this.untimed++;
      this.firstUntimed ??= place;
      return;
    }
    const mover = this.movers.get(String(track), place);
    if (segment !== this.lastSegment) mover.last = ABSENT;
    this.lastSegment = segment;
    this.movers.add(mover, this.times.read(time.text, time.place), lon, lat, place);
  }

  finish(): Reading {
    this.placeholders.finish(this.text.notes);
    const { movers, untimed, otherPoints } = this;
    const { file, notes } = this.text;
    if (untimed > 0) {
      const cause =
        movers.samples === 0
          ? 'the track points have no timestamps'
          : `timestamps are missing from ${grouped(untimed)} of ${counted(untimed + movers.samples, 'track point')}`;
      throw new InputError(`${cause}; movement needs a <time> in every <trkpt>`, this.firstUntimed);
    }
    if (movers.samples === 0) {
      throw new InputError(
        'the file has no track points with timestamps; routes and waypoints are not movement',
        { file },
      );
    }
    if (otherPoints > 0) notes.push(`left out ${counted(otherPoints, 'point')} of routes and waypoints`);
    return { format: 'gpx', movers, declared: 'degrees', clock: this.times.finish(notes) };
  }
}
