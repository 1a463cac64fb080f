import { createClient } from 'redis';

const EVENTS = 'bigbluebutton:from-bbb-apps:';
const REQUESTS = 'bigbluebutton:to-bbb-apps:';

/** A party on the Redis bus that writes to one side's channels and listens to the other's. */
async function joinBus(url, writesTo, listensTo, react = () => undefined) {
  const [writer, listener] = await Promise.all([0, 1].map(() => createClient({ url }).connect()));
  const party = {
    heard: [],
    named: (name) => party.heard.filter((message) => message.name === name),
    publishText: (channel, text) => writer.publish(writesTo + channel, text),
    publish: (channel, name, payload, header = {}) =>
      party.publishText(
        channel,
        JSON.stringify({ header: { name, timestamp: 1, ...header }, payload }),
      ),
    close: () => Promise.all([writer.close(), listener.close()]),
  };
  await listener.pSubscribe(`${listensTo}*`, (text, channel) => {
    const { header, payload } = JSON.parse(text);
    const message = {
      channel: channel.slice(listensTo.length),
      name: header.name,
      header,
      payload,
    };
    party.heard.push(message);
    react(message, party);
  });
  return party;
}

/** Stands where someone else's bbb-apps would; `react` answers requests. */
export const actAsEngine = (url, react) => joinBus(url, EVENTS, REQUESTS, react);

/** Stands where BigBlueButton's own web API or client would. */
export const actAsRequester = (url) => joinBus(url, REQUESTS, EVENTS);

export const busUser = (userid, name, more = {}) => ({
  ...{ userid, extern_userid: userid, name, role: 'VIEWER', presenter: false, locked: false },
  ...{ emoji_status: 'none', has_stream: false, webcam_stream: [], listenOnly: false },
  voiceUser: { joined: false, muted: false, talking: false },
  ...more,
});

export const busLine = (from, message, to) => ({
  chat_type: to ? 'PRIVATE_CHAT' : 'PUBLIC_CHAT',
  ...{ from_userid: from.userid, from_username: from.name },
  ...{
    to_userid: to?.userid ?? 'public_chat_userid',
    to_username: to?.name ?? 'public_chat_username',
  },
  ...{ from_time: '1.7E12', from_tz_offset: '0', from_color: '255', message },
});
