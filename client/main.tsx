import '../styles/base.less';
import { lazy, type ComponentType } from 'react';
import { createRoot } from 'react-dom/client';
import { followAppearance } from './app/appearance';
import { Boundary } from './app/Boundary';
import { followLayout } from './app/layout';
import { MeetingPage } from './app/MeetingPage';
import { Overlays } from './app/Overlays';
import { startTranslation } from './locales/load';

const pages = import.meta.glob<{ default: ComponentType }>([
  './home/HomePage.tsx',
  './playback/PlaybackPage.tsx',
]);

function pageAt(path: string): ComponentType {
  const isExported = document.documentElement.dataset.recording !== undefined;
  const isPlayback = isExported || path.startsWith('/html5client/playback/');
  if (!isPlayback && /^\/html5client\/(join|meeting)(\/|$)/.test(path)) return MeetingPage;
  const load = pages[isPlayback ? './playback/PlaybackPage.tsx' : './home/HomePage.tsx'];
  return load ? lazy(load) : MeetingPage;
}

const Page = pageAt(location.pathname);
const container = document.getElementById('root');

followAppearance();
followLayout();
void startTranslation().then(() => {
  if (!container) return;
  createRoot(container).render(
    <>
      <Boundary>
        <Page />
      </Boundary>
      <Overlays />
    </>,
  );
});
