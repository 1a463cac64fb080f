import janode, { type Session } from 'janode';
import Handle, { type JanusMessage } from 'janode/handle';
import { z } from 'zod';

const REQUEST_TIMEOUT_MS = 15_000;

const streamSchema = z.object({
  type: z.string(),
  mid: z.string(),
  feed_id: z.number().optional(),
  feed_mid: z.string().optional(),
});

export type Stream = z.infer<typeof streamSchema>;

/** The fields that Lectern reads from any of the VideoRoom's answers and events. */
const dataSchema = z.object({
  videoroom: z.string(),
  error: z.string().optional(),
  id: z.number().optional(),
  'audio-level-dBov-avg': z.number().optional(),
  streams: z.array(streamSchema).optional(),
  publishers: z.array(z.object({ id: z.number(), dummy: z.boolean().optional() })).optional(),
  forwarders: z.array(z.object({ stream_id: z.number() })).optional(),
});

export type Reply = z.infer<typeof dataSchema> & { sdp?: string };

/** Janus understood a request and turned it down. */
export class JanusRefusal extends Error {}

/** A handle that passes requests through: janode's own has no `moderate` and no placeholders. */
export class VideoRoomHandle extends Handle {
  onEvent: ((event: Reply) => void) | undefined;

  override handleMessage(message: JanusMessage): boolean {
    const { transaction, plugindata } = message;
    if (transaction && this.ownsTransaction(transaction)) {
      this.closeTransactionWithSuccess(transaction, message);
    } else {
      const event = dataSchema.safeParse(plugindata?.data).data;
      if (event) this.onEvent?.(event);
    }
    return true;
  }

  async ask(body: object, jsep?: { type: 'offer' | 'answer'; sdp: string }): Promise<Reply> {
    const message = await this.sendRequest({ janus: 'message', body, jsep }, REQUEST_TIMEOUT_MS);
    const data = dataSchema.parse(message.plugindata?.data);
    if (data.error) throw new JanusRefusal(`Janus refused: ${data.error}`);
    return { ...data, sdp: message.jsep?.sdp };
  }

  release(): void {
    this.removeAllListeners(janode.EVENT.HANDLE_HANGUP);
    // It rejects only if the handle is gone already.
    this.detach().catch(() => undefined);
  }
}

export function attach(session: Session): Promise<VideoRoomHandle> {
  return session.attach({ id: 'janus.plugin.videoroom', Handle: VideoRoomHandle });
}
