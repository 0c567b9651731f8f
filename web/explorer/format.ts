import type { Place } from './types';

const regions = new Intl.DisplayNames(['en'], { type: 'region' });

export const countryName = (code: string): string => (/^[A-Z]{2}$/.test(code) && regions.of(code)) || code;

export const placeName = (place: Place | null | undefined): string =>
  [place?.city, place?.country && countryName(place.country)].filter(Boolean).join(', ');

/** "ISSUER_GRANTOR" becomes "Issuer grantor". */
export const plain = (name: string): string =>
  (name.charAt(0) + name.slice(1).toLowerCase().replaceAll('_', ' ')).replace(/\b(ai|did|json ld)\b/gi, word => word.toUpperCase());

export const number = (value: number): string => value.toLocaleString('en');

export const count = (value: number, noun: string): string => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;

export const time = (text: string): string =>
  new Date(text).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

export const day = (text: string): string => new Date(text).toLocaleDateString('en-GB', { dateStyle: 'medium' });

/** "5000000uvna" becomes "5 VNA". */
export const amount = (text: string): string =>
  /^\d+uvna$/.test(text) ? `${(parseInt(text) / 1e6).toLocaleString('en', { maximumFractionDigits: 6 })} VNA` : text;

export function clip(text: string, most: number): string {
  const characters = [...text.slice(0, 2 * most + 2)];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}
