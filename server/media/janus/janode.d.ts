// The part of janode that Lectern uses; the package ships no types.
declare module 'janode/handle' {
  import { EventEmitter } from 'node:events';

  export interface JanusMessage {
    transaction?: string;
    plugindata?: { data: unknown };
    jsep?: { sdp: string };
  }

  export default class Handle extends EventEmitter {
    handleMessage(message: JanusMessage): unknown;
    ownsTransaction(id: string): boolean;
    closeTransactionWithSuccess(id: string, message: JanusMessage): void;
    sendRequest(request: object, timeoutMs: number): Promise<JanusMessage>;
    detach(): Promise<void>;
  }
}

declare module 'janode' {
  import type { EventEmitter } from 'node:events';
  import type Handle from 'janode/handle';

  export interface Session extends EventEmitter {
    attach<Kind extends Handle>(plugin: { id: string; Handle: new () => Kind }): Promise<Kind>;
  }

  export interface Connection extends EventEmitter {
    create(keepAliveSeconds: number): Promise<Session>;
    close(): Promise<void>;
  }

  const janode: {
    connect(config: {
      address: { url: string; apisecret: string | undefined };
      max_retries: number;
    }): Promise<Connection>;
    Logger: { setLevel(level: 'none'): void };
    EVENT: Record<
      'SESSION_DESTROYED' | 'HANDLE_WEBRTCUP' | 'HANDLE_HANGUP' | 'HANDLE_MEDIA',
      string
    >;
  };
  export default janode;
}
