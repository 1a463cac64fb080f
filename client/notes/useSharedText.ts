import { t } from 'i18next';
import type Quill from 'quill/core';
import { useEffect, useState } from 'react';
import { QuillBinding } from 'y-quill';
import type { Run } from '../../shared/meeting/notes/formats';
import { toMarkdown } from '../../shared/meeting/notes/markdown';
import { notify, refusalText } from '../app';
import { useSession, useSingle } from '../sync';
import { saveFile } from '../ui/saveFile';
import { NotesReplica } from './replica';

export function saveNotes(runs: Run[], meetingName: string): void {
  const file = new Blob([toMarkdown(runs)], { type: 'text/markdown' });
  saveFile(`${meetingName} - ${t('notes:panel')}.md`, file);
}

/** Binds the editor to the notes of whichever meeting the user is in. True once they are there. */
export function useSharedText(quill: Quill | undefined): boolean {
  const session = useSession();
  const { id: meetingId, name = '' } = useSingle('meetings') ?? {};
  const [attempt, setAttempt] = useState(0);
  const [loaded, setLoaded] = useState('');
  const key = `${meetingId} ${attempt}`;

  useEffect(() => {
    if (!quill) return undefined;
    const replica = new NotesReplica(session, {
      loaded: () => setLoaded(key),
      refused(error) {
        const mine = replica.text.toDelta() as Run[];
        notify(t('notes:notSaved', { reason: refusalText(error, 'notes') }), {
          tone: 'error',
          action: { label: t('notes:saveMine'), run: () => saveNotes(mine, name) },
        });
        setAttempt((count) => count + 1);
      },
    });
    const binding = new QuillBinding(replica.text, quill);
    quill.history.clear();
    const hold = (): void => replica.hold();
    // Quill reports the composed word just after the event, and it must be placed first.
    const release = (): void => void setTimeout(() => replica.release());
    quill.on('composition-start', hold).on('composition-end', release);
    return () => {
      quill.off('composition-start', hold).off('composition-end', release);
      binding.destroy();
      replica.close();
    };
  }, [quill, session, key, name]);

  return loaded === key;
}
