import type { EventMeta, MeetingEvent, Observer } from './feature';
import { eventTypes, features } from './features';
import type { Change, State } from './state';

const observers = new Map<string, Observer[]>();
for (const observer of features.flatMap((feature) => feature.observers ?? [])) {
  observers.set(observer.event.name, [...(observers.get(observer.event.name) ?? []), observer]);
}

/** What an event changes. Pure: engine, mirror and playback all go through here. */
export function apply(state: State, event: MeetingEvent, meta: EventMeta): Change[] {
  const changes = eventTypes.get(event.name)?.apply(state, event.payload, meta) ?? [];
  const observed = observers.get(event.name);
  return observed
    ? changes.concat(observed.flatMap((observer) => observer.apply(state, event.payload, meta)))
    : changes;
}

/** Reads an event of any accepted spelling into the form that `apply` takes. */
export function parseEvent(name: string, payload: unknown): MeetingEvent | 'unknown' | 'malformed' {
  const type = eventTypes.get(name);
  if (!type) return 'unknown';
  const parsed = type.payload.safeParse(payload);
  return parsed.success ? type.create(parsed.data) : 'malformed';
}
