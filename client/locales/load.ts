import i18next, { type BackendModule, type ResourceKey } from 'i18next';
import { initReactI18next } from 'react-i18next';
import { chosenLanguage } from '../app/appearance';
import { LANGUAGES, matchLanguage } from './languages';

const files = import.meta.glob<ResourceKey>('./*/*.json', { import: 'default' });

/** Pages of their own load their words when they open. */
const meetingNamespaces = Object.keys(files).flatMap(
  (path) => /^\.\/en\/(?!home|playback)(\w+)\.json$/.exec(path)?.[1] ?? [],
);

const backend: BackendModule = {
  type: 'backend',
  init: () => undefined,
  read(language, namespace, done) {
    const load = files[`./${language}/${namespace}.json`];
    if (!load) return done(null, {});
    load().then(
      (words) => done(null, words),
      (error: Error) => done(error, false),
    );
  },
};

const wantedLanguage = (): string =>
  matchLanguage([chosenLanguage.get(), ...navigator.languages]) ?? 'en';

export async function startTranslation(): Promise<void> {
  i18next.on('languageChanged', (language) => {
    document.documentElement.lang = language;
    document.documentElement.dir = i18next.dir(language);
  });
  await i18next
    .use(backend)
    .use(initReactI18next)
    .init({
      lng: wantedLanguage(),
      supportedLngs: Object.keys(LANGUAGES),
      load: 'currentOnly',
      fallbackLng: 'en',
      ns: meetingNamespaces,
      defaultNS: 'app',
      // React escapes what it renders.
      interpolation: { escapeValue: false },
    });
  chosenLanguage.subscribe(() => void i18next.changeLanguage(wantedLanguage()));
}
