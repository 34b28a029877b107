// Numbers and times as people read them.

const NUMBER = new Intl.NumberFormat('en');
const AGE = new Intl.RelativeTimeFormat('en');
const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

/** @type {[Intl.RelativeTimeFormatUnit, number][]} */
const UNITS = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
];

/** @param {number} value */
export function number(value) {
  return NUMBER.format(value);
}

/**
 * @param {number} value
 * @param {string} noun
 */
export function count(value, noun, plural = `${noun}s`) {
  return `${number(value)} ${value === 1 ? noun : plural}`;
}

/** @param {string | number} time */
export function moment(time) {
  return MOMENT.format(new Date(time));
}

/** @param {string} time */
export function relative(time) {
  const ahead = Date.parse(time) - Date.now();
  const unit = UNITS.find(([, length]) => Math.abs(ahead) >= length);
  return unit ? AGE.format(Math.round(ahead / unit[1]), unit[0]) : 'just now';
}

/**
 * The value of a datetime-local input.
 * @param {number} time
 */
export function localInput(time) {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 19);
}

/** @param {Endpoint} endpoint */
export function system({ os }) {
  return [os?.product, os?.version].filter(Boolean).join(' ');
}

/** @param {string} validator */
export function aspect(validator) {
  return validator === 'wsh' ? 'Health' : 'Software';
}

/** @param {unknown} failure */
export function cause(failure) {
  return failure instanceof Error ? failure.message : String(failure);
}
