import { streamOf } from '../../shared/meeting/media/rules';
import { sourceKey } from '../../shared/meeting/media/signalling';
import { listedVideos } from '../../shared/meeting/media/video';
import { MAX_REPORTED_USERS } from '../../shared/meeting/media/voice';
import { can } from '../../shared/meeting/permissions';
import type { State } from '../../shared/meeting/state';
import type { Answer } from '../../shared/protocol/socket';
import type { Links } from './links';
import type { Voices } from './voices';

/** Long enough for a client to come back after a restart or a change of network. */
const MICROPHONE_GRACE_MS = 30_000;
/** A pause between words does not end someone's turn. */
const PAUSE_MS = 600;
const TALK_TIME_EVERY_MS = 15_000;

export interface ReporterOptions {
  links: Links;
  voices: Voices;
  /** Another engine has audio users of its own, of whom we know nothing. */
  foreign: boolean;
  call(method: string, params: object): Promise<Answer>;
}

/** Tells the engine where the meeting's state differs from what is really connected. */
export class Reporter {
  /** Those who have had a microphone here. */
  private readonly served = new Set<string>();
  private withoutMicrophoneSince = new Map<string, number>();
  private readonly talkingSince = new Map<string, number>();
  private talkMs: Record<string, number> = {};
  /** Turns at speaking that have ended since the last report. */
  private talks: Record<string, number> = {};
  private talkReportedAt = performance.now();
  private unanswered = 0;

  constructor(private readonly options: ReporterOptions) {}

  /** Whether nothing is left to report, should no link ever come again. */
  get isSettled(): boolean {
    return this.unanswered === 0 && this.withoutMicrophoneSince.size === 0;
  }

  tick(state: State, now: number): void {
    this.reportTalking(state, now);
    if (now - this.talkReportedAt >= TALK_TIME_EVERY_MS) this.reportTalkTime(now);
    if (this.unanswered > 0) return;
    this.reportAudio(state, now);
    this.reportStoppedVideos(state);
  }

  reportTalking(state: State, now: number): void {
    const { links, voices, foreign, call } = this.options;
    const talking = new Set<string>();
    for (const { id, role, client } of links.senders.values()) {
      if (role !== 'microphone') continue;
      this.served.add(client.userId);
      if (voices.isTalking(id, now, PAUSE_MS)) talking.add(client.userId);
    }
    this.countTalkTime(talking, now);
    for (const userId of talking) {
      if (!state.get('speakers', userId))
        void call('media.reportTalking', { userId, talking: true });
    }
    for (const { id: userId } of [...state.all('speakers')]) {
      if (talking.has(userId) || (foreign && !this.served.has(userId))) continue;
      void call('media.reportTalking', { userId, talking: false });
    }
  }

  reportTalkTime(now: number): void {
    const { talkMs, talks } = this;
    this.talkMs = {};
    this.talks = {};
    this.talkReportedAt = now;
    if (Object.keys(talkMs).length > 0)
      void this.options.call('attendance.addTalkTime', { talkMs, talks });
  }

  reportStoppedVideos(state: State): void {
    for (const { userId, source } of listedVideos(state)) {
      const stream = streamOf(state, userId, source);
      const isLive = this.options.links.senders.has(sourceKey(userId, source));
      if (stream && !isLive) this.report('media.stopVideo', { userId, source, stream });
    }
  }

  private countTalkTime(talking: Set<string>, now: number): void {
    for (const [userId, since] of this.talkingSince) {
      this.talkMs[userId] = (this.talkMs[userId] ?? 0) + Math.round(now - since);
      if (!talking.has(userId)) this.talks[userId] = (this.talks[userId] ?? 0) + 1;
    }
    this.talkingSince.clear();
    for (const userId of talking) this.talkingSince.set(userId, now);
  }

  private reportAudio(state: State, now: number): void {
    const { links, foreign } = this.options;
    const receivers = [...links.receivers.values()].filter(({ connected }) => connected);
    const hearing = new Set(receivers.map(({ client }) => client.userId));
    const listening: string[] = [];
    const notListening: string[] = [];
    const withoutMicrophone: string[] = [];
    const stillWithout = new Map<string, number>();
    for (const { id, inVoice, listenOnly } of state.all('users')) {
      const listens = hearing.has(id) && !inVoice;
      if (!foreign && listens !== listenOnly) (listens ? listening : notListening).push(id);
      if (!inVoice || links.senders.has(sourceKey(id, 'microphone'))) continue;
      if (foreign && !this.served.has(id)) continue;
      const since = this.withoutMicrophoneSince.get(id) ?? now;
      stillWithout.set(id, since);
      if (now - since >= MICROPHONE_GRACE_MS || !can(state, id, 'speak'))
        withoutMicrophone.push(id);
    }
    this.withoutMicrophoneSince = stillWithout;
    if (listening.length + notListening.length + withoutMicrophone.length === 0) return;
    this.report('media.reportAudio', {
      listening: listening.slice(0, MAX_REPORTED_USERS),
      notListening: notListening.slice(0, MAX_REPORTED_USERS),
      withoutMicrophone: withoutMicrophone.slice(0, MAX_REPORTED_USERS),
    });
  }

  private report(method: string, params: object): void {
    this.unanswered += 1;
    void this.options.call(method, params).finally(() => (this.unanswered -= 1));
  }
}
