// A log axis is a linear one over powers of ten, which keeps its ticks sane across twenty decades.

/** @import {Axis, Tick} from "./figure.js" */

/**
 * @param {Axis} axis
 * @param {number} value
 * @returns {number}
 */
export function onScale(axis, value) {
  return axis.log ? Math.log10(value) : value;
}

/**
 * @param {number} power
 * @returns {string}
 */
function powerOfTen(power) {
  const raised = [...String(power)].map((c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(c)]));
  return `10${raised.join("")}`;
}

/**
 * @param {number} value
 * @param {number} [digits]
 * @returns {string}
 */
export function format(value, digits = 3) {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e7)) {
    return value.toLocaleString("en-GB", { maximumSignificantDigits: digits }).replace("-", "−");
  }
  const [mantissa, power] = value
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  return `${mantissa === 1 ? "" : `${mantissa}·`}${powerOfTen(power)}`.replace("-", "−");
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 * @returns {number[]}
 */
function multiples(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(50, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: count }, (_, k) => (first + k) * step + 0);
}

/**
 * @param {number} least
 * @returns {number} the smallest of 1, 2 or 5 times a power of ten that is at least this
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * @param {Axis} axis
 * @param {number} room how many labels fit
 * @returns {Tick[]} with places on the axis's scale
 */
export function ticksOf(axis, room) {
  if (axis.ticks) return axis.ticks.map((tick) => ({ at: onScale(axis, tick.at), label: tick.label }));
  if (axis.tick_sets) return axis.tick_sets.filter((ticks) => ticks.length <= room).pop() ?? axis.tick_sets[0];
  const [low, high] = [onScale(axis, axis.min), onScale(axis, axis.max)];
  const most = Math.max(axis.whole || axis.log ? 3 : 4, room);
  if (axis.log && high - low >= 2) {
    const plain = low > -4 && high < 5;
    return multiples(low, high, Math.ceil((high - low) / most)).map((at) => ({
      at,
      label: plain || at === 0 ? format(10 ** at) : powerOfTen(at),
    }));
  }
  const step = Math.max(axis.whole ? 1 : 0, roundStep((axis.max - axis.min) / most));
  const places =
    axis.log && high - low > 0.7
      ? multiples(low - 1, high, 1).flatMap((power) => (most > 5 ? [1, 2, 5] : [1, 3]).map((k) => k * 10 ** power))
      : multiples(axis.min, axis.max, step);
  return places
    .filter((at) => !axis.log || (at >= axis.min && at <= axis.max))
    .map((at) => ({ at: onScale(axis, at), label: format(at, 12) }));
}
