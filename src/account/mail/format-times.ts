const MINUTES_IN = { day: 1440, hour: 60 };

/** Writes a time such as "15 minutes" or "1 hour", with the plural that the language has for that number. */
export function formatDuration(minutes: number, language: string): string {
  const [unit, size] = Object.entries(MINUTES_IN).find(([, size]) => minutes % size === 0) ?? [
    'minute',
    1,
  ];
  return (minutes / size).toLocaleString(language, { style: 'unit', unit, unitDisplay: 'long' });
}

/** Writes a date and a time in UTC, because the module does not know the reader's time zone. */
export function formatTime(time: Date, language: string): string {
  return `${time.toLocaleString(language, { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' })} UTC`;
}
