import '../../styles/decks.less';
import { Download } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { SLIDES_PATH, type PresentationDocument } from '../../shared/meeting/slides/documents';
import {
  DOWNLOAD_FORMS,
  mayDownload,
  type DownloadForm,
} from '../../shared/meeting/slides/download';
import type { Refusal } from '../../shared/protocol/socket';
import { notify, refusalText } from '../app';
import { useCollection, useSession } from '../sync';
import { Button, Dialog, type DialogProps } from '../ui';
import { saveFile } from '../ui/saveFile';
import { nameOf } from './hooks';

const FOLDERS = { original: `${SLIDES_PATH}/original`, annotated: '/html5client/annotated' };

function DownloadButton({
  deck,
  form,
}: {
  deck: PresentationDocument;
  form: DownloadForm;
}): ReactElement {
  const { t } = useTranslation('slides');
  const session = useSession();
  const [busy, setBusy] = useState(false);

  async function download(): Promise<void> {
    setBusy(true);
    try {
      const response = await session.fetch(`${FOLDERS[form]}/${encodeURIComponent(deck.id)}`);
      const stem = nameOf(deck).replace(/\.\w{2,4}$/, '');
      const name = form === 'original' ? deck.name : `${t('annotatedName', { name: stem })}.pdf`;
      if (response.ok) saveFile(name, await response.blob());
      else
        notify(refusalText(((await response.json()) as Refusal).error, 'slides'), {
          tone: 'error',
        });
    } catch {
      notify(refusalText({ code: 'unavailable' }), { tone: 'error' });
    }
    setBusy(false);
  }

  return (
    <Button icon={Download} disabled={busy} onClick={() => void download()}>
      {busy ? t('preparing') : t(`forms.${form}`)}
    </Button>
  );
}

export default function DownloadDialog({ onClose }: DialogProps): ReactElement {
  const { t } = useTranslation('slides');
  const { documents, userId } = useSession();
  const decks = [...useCollection('presentations')].sort((a, b) => b.addedAt - a.addedAt);
  return (
    <Dialog title={t('actions.download')} onClose={onClose}>
      {decks.map((deck) => {
        const forms = DOWNLOAD_FORMS.filter((form) => mayDownload(documents, userId, deck, form));
        return (
          forms.length > 0 && (
            <fieldset key={deck.id} className="deck-download">
              <legend dir="auto">{nameOf(deck)}</legend>
              <div className="row">
                {forms.map((form) => (
                  <DownloadButton key={form} deck={deck} form={form} />
                ))}
              </div>
            </fieldset>
          )
        );
      })}
    </Dialog>
  );
}
