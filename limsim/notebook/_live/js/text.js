// Numbers and lists in words, and elements that hold text as text.

const NUMBERS = new Intl.NumberFormat("en", { maximumFractionDigits: 20 });
const LISTS = new Intl.ListFormat("en-GB");

/**
 * To three digits, with a true minus sign.
 * @param {number} value
 */
export function formatted(value, digits = 3) {
  if (!Number.isFinite(value)) return "undefined";
  const size = Math.abs(value);
  let text = NUMBERS.format(Number(value.toPrecision(digits)));
  if (size && (size < 1e-4 || size >= 1e7)) {
    const [leading, power] = value.toExponential(0).split("e");
    const raised = [...String(Number(power))].map((sign) =>
      sign === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(sign)],
    );
    text = `${leading} × 10${raised.join("")}`;
  }
  return text.replace("-", "−");
}

/** @param {string[]} items */
export function listed(items) {
  return LISTS.format(items);
}

/** @param {string} text */
export function capitalized(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @param {string} text
 * @param {() => void} action
 */
export function button(text, action) {
  const made = element("button", { type: "button" }, text);
  made.addEventListener("click", action);
  return made;
}

/**
 * An unchanged text is left alone, or a screen reader would say it again. A changed one keeps its
 * node, because the theme's scripts and styles look over the page whenever a node is added.
 * @param {Element} target
 * @param {string} text
 */
export function write(target, text) {
  if (target.textContent === text) return;
  if (text && target.firstChild) target.firstChild.nodeValue = text;
  else target.textContent = text;
}

/**
 * To set an attribute makes the browser work out styles again, even if its value is the same.
 * @param {Element} target
 * @param {string} name
 * @param {string} value
 */
export function setChanged(target, name, value) {
  if (target.getAttribute(name) !== value) target.setAttribute(name, value);
}
