import { z } from 'zod';

export const EVENTS_PREFIX = 'bigbluebutton:from-bbb-apps:';
export const REQUESTS_PREFIX = 'bigbluebutton:to-bbb-apps:';

export const envelopeSchema = z.object({
  header: z.object({
    name: z.string(),
    timestamp: z.number().optional(),
    current_time: z.number().optional(),
    version: z.string().optional(),
    reply_to: z.string().optional(),
    /** Lectern's engine numbers lasting events; others repeat the latest number as `after`. */
    seq: z.number().optional(),
    after: z.number().optional(),
    epoch: z.number().optional(),
  }),
  payload: z.custom<Record<string, unknown>>((value) => typeof value === 'object' && !!value),
});

export type Envelope = z.infer<typeof envelopeSchema>;

export function envelope(
  name: string,
  payload: object,
  header: Partial<Envelope['header']> = {},
): Envelope {
  const now = Date.now();
  return {
    header: { name, timestamp: now, current_time: now, version: '0.0.1', ...header },
    payload: { ...payload },
  };
}
