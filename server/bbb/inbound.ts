import type { Envelope } from '../../shared/protocol/envelope';
import type { HostedMeeting } from '../apps/hostedMeeting';

/** Serves a request that has only BigBlueButton's own fields. False if it is unknown. */
export function serveBbbRequest(meeting: HostedMeeting, { header }: Envelope): boolean {
  if (header.name !== 'end_meeting_request_event') return false;
  meeting.act({ method: 'meetings.end' });
  return true;
}
