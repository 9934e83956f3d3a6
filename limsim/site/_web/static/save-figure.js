// Saves a figure as a PNG file, with its credit under it and in its metadata.
// enlarge.js fetches this when it is first needed.
{
  /**
   * @typedef {object} Credit What _figure_credits.py says of this page.
   * @property {string} book
   * @property {string} author
   * @property {number | null} number
   * @property {string} chapter
   * @property {string} source
   * @property {Record<string, string>} data
   */
  const LICENCE = "https://creativecommons.org/licenses/by/4.0/";
  const VECTOR_WIDTH = 1280;

  /** @param {string} text */
  const tidy = (text) => text.replace(/\s+/g, " ").trim();

  /**
   * @param {string} text
   * @param {number} most
   */
  const firstWords = (text, most) => {
    const plain = text.normalize("NFKD").replace(/['’\p{M}]/gu, "");
    const words = plain.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
    return words.filter((word) => !/^(a|an|the)$/.test(word)).slice(0, most);
  };

  /**
   * An explorer's controls in words, because they are not in its picture.
   * @param {HTMLImageElement} picture
   */
  const settingsOf = (picture) =>
    [...(picture.closest(".limsim-explorer")?.querySelectorAll("form > *") ?? [])]
      .map((control) => {
        const value = control.querySelector(":checked + span, .limsim-value");
        return `${control.firstElementChild?.textContent}: ${value?.textContent}`;
      })
      .join("; ");

  /**
   * @param {Credit} credit
   * @param {string} words The figure's caption and alt text.
   */
  const creditLines = ({ book, number, chapter, source, data }, words) => {
    const place = number ? `, chapter ${number}, “${chapter}”` : "";
    const owners = Object.keys(data).filter((key) => words.includes(key));
    const lines = [`From ${book}${place}. CC BY 4.0.`];
    if (owners.length) lines.push(`Data: ${owners.map((key) => data[key]).join("; ")}.`);
    else if (source) {
      lines.push(
        `Our own drawing, not a figure from ${source}. Any printed values are from there.`,
      );
    }
    return lines;
  };

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {string} text
   * @param {number} width
   */
  const wrapped = (pen, text, width) => {
    /** @type {string[]} */
    const lines = [];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && pen.measureText(longer).width <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  };

  /**
   * @param {string} address
   * @param {string[]} notes To go under the picture.
   * @returns {Promise<Blob>}
   */
  const drawn = async (address, notes) => {
    const picture = Object.assign(new Image(), { src: address });
    await picture.decode();
    const width = address.startsWith("data:image/svg") ? VECTOR_WIDTH : picture.naturalWidth;
    const height = Math.round((width * picture.naturalHeight) / picture.naturalWidth);
    const em = Math.max(Math.round(width / 52), 12);
    const canvas = document.createElement("canvas");
    const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    const font = (pen.font = `${em}px sans-serif`);
    const lines = notes.flatMap((note) => wrapped(pen, note, width - 2 * em));
    Object.assign(canvas, { width, height: Math.ceil(height + (1.3 * lines.length + 1) * em) });
    pen.fillStyle = "white";
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(picture, 0, 0, width, height);
    Object.assign(pen, { font, fillStyle: "#555" }); // a change of size resets the pen
    lines.forEach((line, k) => pen.fillText(line, em, height + 1.3 * (k + 1) * em));
    return new Promise((resolve, reject) =>
      canvas.toBlob((png) => (png ? resolve(png) : reject(new Error("no picture was drawn")))),
    );
  };

  /**
   * A PNG file's iTXt chunk: its length, its type and text, and their checksum.
   * @param {string[]} entry
   */
  const textChunk = ([keyword, text]) => {
    const bytes = new TextEncoder().encode(`iTXt${keyword}\0\0\0\0\0${text}`);
    let sum = ~0;
    for (const byte of bytes) {
      sum ^= byte;
      for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
    }
    const chunk = new Uint8Array(bytes.length + 8);
    chunk.set(bytes, 4);
    new DataView(chunk.buffer).setUint32(0, bytes.length - 4);
    new DataView(chunk.buffer).setInt32(bytes.length + 4, ~sum);
    return chunk;
  };

  /**
   * @param {HTMLImageElement} picture
   * @param {string} address Its pixels, as a data address.
   */
  const save = async (picture, address) => {
    /** @type {Credit} */
    const credit = JSON.parse(document.getElementById("limsim-credit")?.textContent ?? "");
    const caption = picture.closest("a")?.nextElementSibling;
    const title = tidy((caption?.querySelector("strong") ?? caption)?.textContent ?? picture.alt);
    const lines = creditLines(credit, `${tidy(caption?.textContent ?? "")} ${picture.alt}`);
    const settings = settingsOf(picture);
    const png = await drawn(address, [settings, ...lines].filter(Boolean));
    const metadata = Object.entries({
      Title: title,
      Description: tidy(`${picture.alt} ${settings}`),
      Author: credit.author,
      Copyright: `${lines.join(" ")} ${LICENCE}`,
      // A path on the teacher's own disk is private.
      Source: location.protocol === "file:" ? credit.book : location.origin + location.pathname,
    });
    const header = 33; // the signature and IHDR, which must come first
    const parts = [png.slice(0, header), ...metadata.map(textChunk), png.slice(header)];
    const number = credit.number ? [String(credit.number).padStart(2, "0")] : [];
    const name = [...firstWords(credit.book, 3), ...number, ...firstWords(title, 8)].join("-");
    const href = URL.createObjectURL(new Blob(parts, { type: "image/png" }));
    Object.assign(document.createElement("a"), { href, download: `${name}.png` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  };

  Object.assign(document.currentScript ?? {}, { provides: save });
}
