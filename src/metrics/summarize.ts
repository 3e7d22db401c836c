import { map, reduce, type OperatorFunction } from 'rxjs';
import type { RunRecord } from '../core/records.js';
import { Measures } from './measures.js';
import type { Summary } from './summary.js';

function started(measures: Measures | null): Measures {
  if (!measures) throw new TypeError('summarize() needs the whole stream, from its header on');
  return measures;
}

/** Emits the measures of a run when its stream completes. */
export function summarize(): OperatorFunction<RunRecord, Summary> {
  return (records) =>
    records.pipe(
      reduce((measures: Measures | null, record) => {
        if (record.type === 'header') return new Measures(record);
        if (record.type === 'frame') started(measures).addFrame(record);
        else started(measures).addEvent(record);
        return measures;
      }, null),
      map((measures) => started(measures).summary()),
    );
}
