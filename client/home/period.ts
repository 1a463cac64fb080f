export function periodOf(period: { startedAt: number; endedAt: number }, language: string): string {
  const format = new Intl.DateTimeFormat(language, { dateStyle: 'medium', timeStyle: 'short' });
  return format.formatRange(period.startedAt, period.endedAt);
}
