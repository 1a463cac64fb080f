import { useEffect, useRef, type ReactElement, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { lastStartedBy } from '../../shared/recordings/format';
import { ActionButton, useStore } from '../app';
import CaptionBand from '../captions/CaptionBand';
import SlideControls from '../slides/SlideControls';
import SlideView from '../whiteboard/SlideView';
import ViewTools from '../whiteboard/ViewTools';
import type { ClipPlayer } from './clipPlayer';
import { useAt, type Caption } from './hooks';
import type { Playback } from './playback';

const OVERLAPPING_CUES = 4;

function Picture({ player }: { player: ClipPlayer | undefined }): ReactNode {
  const { t } = useTranslation('playback');
  const ref = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (player) ref.current?.replaceChildren(player.element);
  }, [player]);
  if (!player) return null;
  const { kind, name } = player.clip;
  return (
    <div
      ref={ref}
      className={`playback-${kind}`}
      role="img"
      aria-label={t(`picture.${kind}`, { name })}
    />
  );
}

/** Hands the cues of the moment to the meeting's own band, as words that are being spoken. */
function useCaptionDrafts(playback: Playback, captions: Caption[], language: string): void {
  const current = useAt(playback, (at) => {
    const end = lastStartedBy(captions, at, ({ start }) => start) + 1;
    const recent = captions.slice(Math.max(0, end - OVERLAPPING_CUES), end);
    return recent.flatMap((caption) => (caption.end > at ? caption.text : [])).join('\n');
  });
  useEffect(() => {
    const { documents } = playback.session;
    const collection = 'captionDrafts' as const;
    const lines = current ? current.split('\n') : [];
    const drafts = lines.map((text, index) => ({
      id: `${index}`,
      speaker: '',
      text,
      language,
      startedAt: 0,
    }));
    documents.commit(
      drafts.map((document) => ({ collection, id: document.id, document })),
      'snapshot',
    );
    return () =>
      documents.commit(
        drafts.map(({ id }) => ({ collection, id, document: null })),
        'snapshot',
      );
  }, [playback, current, language]);
}

interface Props {
  playback: Playback;
  captions: Caption[];
  language: string;
}

export function PlaybackStage({ playback, captions, language }: Props): ReactElement {
  const { t } = useTranslation('playback');
  const screen = useStore(playback.media.screen);
  const camera = useStore(playback.media.camera);
  const waiting = useStore(playback.waiting);
  useCaptionDrafts(playback, captions, language);
  return (
    <main
      className="playback-stage"
      aria-labelledby="playback-heading"
      data-region
      data-scope="slide"
      data-waiting={waiting || undefined}
      tabIndex={-1}
    >
      <h2 id="playback-heading" className="visually-hidden">
        {t('app:regions.stage')}
      </h2>
      <div className="playback-area">
        <div className="playback-content">
          {screen ? <Picture player={screen} /> : <SlideView />}
          {waiting && <span className="chip playback-waiting">{t('loading')}</span>}
        </div>
        {/* Its place is kept while it is off, so that no control moves under a finger. */}
        {playback.manifest.clips.some(({ kind }) => kind === 'camera') && (
          <div className="playback-inset">
            <Picture player={camera} />
          </div>
        )}
      </div>
      {captions.length > 0 && <CaptionBand />}
      <div className="playback-tools">
        <SlideControls />
        <ViewTools />
        <ActionButton id="app.fullScreen" />
      </div>
    </main>
  );
}
