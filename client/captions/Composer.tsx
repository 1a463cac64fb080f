import { useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { reportRefusal } from '../app';
import { useSession } from '../sync';
import { TextArea, TextField } from '../ui';
import { CaptionWriter } from './writer';

/** Someone who types without ever pressing Enter still gives lines that can be read. */
const FULL_LINE = /^[^]{60,}([.!?؟]\s|[。！？])$|^[^]{200,}\s$/u;

export function Composer(): ReactElement {
  const { t } = useTranslation('captions');
  const session = useSession();
  const [writer] = useState(() => new CaptionWriter(session));
  const [speaker, setSpeaker] = useState('');
  const [text, setText] = useState('');
  const origin = { source: 'typed', speaker } as const;

  async function finish(line: string): Promise<void> {
    setText('');
    const { ok } = await reportRefusal(writer.finish(line, origin), 'captions');
    if (!ok) setText((later) => `${line} ${later}`);
  }

  return (
    <div className="caption-composer">
      <TextField label={t('speaker')} value={speaker} maxLength={100} onChange={setSpeaker} />
      <TextArea
        label={t('type')}
        hint={t('typeHint')}
        rows={2}
        value={text}
        data-autofocus
        onChange={(typed) => {
          setText(typed);
          writer.draft(typed, origin);
        }}
        onKeyUp={({ nativeEvent, currentTarget: { value } }) => {
          if (!nativeEvent.isComposing && FULL_LINE.test(value)) void finish(value);
        }}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
          event.preventDefault();
          void finish(text);
        }}
      />
    </div>
  );
}
