import { useCallback, useEffect, useRef } from 'react';
import { useSession } from '../sync';

/** Both are well within the time after which the server forgets a typist. */
const REPEAT_MS = 4000;
const IDLE_MS = 4000;

/** Gives what to call at each keystroke, with whether there is anything in the box. */
export function useTypingSignal(to: string | null): (typing: boolean) => void {
  const session = useSession();
  const saidAt = useRef<number>(undefined);
  const idle = useRef<ReturnType<typeof setTimeout>>(undefined);

  const stop = useCallback(() => {
    clearTimeout(idle.current);
    if (saidAt.current !== undefined) session.send('chat.setTyping', { typing: false, to });
    saidAt.current = undefined;
  }, [session, to]);
  useEffect(() => stop, [stop]);

  return (typing) => {
    if (!typing) return stop();
    clearTimeout(idle.current);
    idle.current = setTimeout(stop, IDLE_MS);
    if (saidAt.current !== undefined && Date.now() - saidAt.current < REPEAT_MS) return;
    saidAt.current = Date.now();
    session.send('chat.setTyping', { typing, to });
  };
}
