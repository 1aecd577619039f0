import { limitedEvents, type Plan } from '../../core/job.ts';

const EVENTS_A_CHUNK = 4096;

/** A job file, with one event on each line. */
export function* encodeJob({ clock, samples, output, nco, events }: Plan): Generator<string> {
  const head = JSON.stringify({ version: 1, clock, samples, output, nco }, null, 2);
  let chunk = `${head.slice(0, -2)},\n  "events": [`;
  let count = 0;
  for (const event of limitedEvents(events)) {
    chunk += `${count++ === 0 ? '' : ','}\n    ${JSON.stringify(event)}`;
    if (count % EVENTS_A_CHUNK > 0) continue;
    yield chunk;
    chunk = '';
  }
  yield `${chunk}\n  ]\n}\n`;
}
