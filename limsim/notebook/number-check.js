// Marks a typed number. Each form's button carries this file in its handler, less the comments.

/**
 * @typedef {object} Key
 * @property {number} answer
 * @property {number} within
 * @property {[value: number, reach: number][]} slips
 * @property {boolean} perCent Whether the answer is in per cent.
 */

/**
 * What an unsigned numeral may mean. "1,250" has two readings, and "1.2.3" has none.
 * @param {string} text
 * @returns {number[]}
 */
function numerals(text) {
  const [, digits, power = 0] = text.match(/^(.*?)(?:(?:e|\s*[x×*]\s*10\^)([+-]?\d+))?$/) ?? [];
  const plain = [];
  if (/^[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/.test(digits)) plain.push(digits.replace(/[, ]/g, ""));
  if (/^[1-9]\d{0,2}([. ]\d{3})+,\d+$/.test(digits)) plain.push(digits.replace(/[. ]/g, ""));
  if (/^(\d+[.,]?\d*|[.,]\d+)$/.test(digits)) plain.push(digits);
  return plain.map((each) => Number(`${each.replace(",", ".")}e${power}`));
}

/**
 * Splits "x = −1/9 per year" into its possible values and its units.
 * @param {string} typed
 */
function read(typed) {
  const text = typed
    .toLowerCase()
    .replace(/[−–]/g, "-")
    .replace(/\s+/g, " ")
    .replace(/per ?cent\b/, "%")
    .trim()
    .replace(/^([^ =≈]* ?[=≈])? ?(about|roughly|~)? ?/, "");
  const [, sign, body = "", mark, units = ""] =
    text.match(/^([+-]?) ?(.*\d)\.? ?(%?)([\p{L} /×-]*)\.?$/u) ?? [];
  const [top, bottom = "1", ...more] = body.split(/ ?\/ ?/);
  const values = numerals(top).flatMap((above) => numerals(bottom).map((below) => above / below));
  return {
    values: more.length ? [] : values.filter(isFinite).map((size) => (sign === "-" ? -size : size)),
    hasPerCent: Boolean(mark),
    units: units.match(/\p{L}+/gu) ?? [],
  };
}

/**
 * Only the question's own words are safe to ignore: "100 days" does not answer "how many years?".
 * @param {string} word
 * @param {string} question
 */
function isUnitOf(word, question) {
  const singular = (/** @type {string} */ each) =>
    each.replace(/^yr?s?$/, "year").replace(/s$/, "");
  const known = `${question} a an per each times fold x`.toLowerCase().match(/\p{L}+/gu) ?? [];
  const changesTheNumber = /^(or|not|k|half|third|quarter|tenth|hundred|thousand|million)s?$/;
  return !changesTheNumber.test(word) && known.map(singular).includes(singular(word));
}

/**
 * The name of the reply that a value has earned, if it is the answer or a known slip.
 * @param {number} value
 * @param {Key} key
 */
function recognise(value, { answer, within, slips }) {
  const isNear = (/** @type {number[]} */ [target, reach]) =>
    Math.abs(value - target) <= reach * (1 + 1e-9);
  if (isNear([answer, within])) return "right";
  const [nearest] = slips
    .filter(isNear)
    .sort(([one], [other]) => Math.abs(value - one) - Math.abs(value - other));
  return nearest && `slip-${slips.indexOf(nearest)}`;
}

/**
 * @param {string} typed
 * @param {string} question
 * @param {Key} key
 * @returns {{ reply: string, readAs?: number }} `readAs` is given if there was a choice.
 */
function judge(typed, question, key) {
  const { values, hasPerCent, units } = read(typed);
  if (!values.length) return { reply: "unreadable" };
  if (!units.every((word) => isUnitOf(word, question))) return { reply: "other-units" };
  const replies = values.map((value) => {
    if (hasPerCent) return recognise(key.perCent ? value : value / 100, key);
    const reply = recognise(value, key);
    if (reply) return reply;
    if (key.perCent) return recognise(value * 100, key)?.replace("right", "right-as-fraction");
    const lacksSign = Math.abs(key.answer) < 1 && recognise(value / 100, key) === "right";
    return lacksSign && Math.abs(value) > 1 ? "lacks-per-cent" : undefined;
  });
  const best = replies.includes("right") ? replies.indexOf("right") : replies.findIndex(Boolean);
  const readAs = values.length > 1 ? values[Math.max(best, 0)] : undefined;
  return { reply: replies[best] ?? "wrong", readAs };
}

/** @param {HTMLFormElement} form */
export function markNumber(form) {
  const { reply, readAs } = judge(
    form.querySelector("input")?.value ?? "",
    form.previousElementSibling?.textContent ?? "",
    JSON.parse(form.dataset.key ?? ""),
  );
  const words = form.querySelector(`[hidden] > [data-reply="${reply}"]`)?.cloneNode(true) ?? "";
  const note = readAs === undefined ? "" : ` (Read as ${readAs}.)`;
  form.querySelector("output")?.replaceChildren(words, note);
}
