// Unpacks the plotting library and the parts that HtmlPage.cs wrote, and shows each where it stands.

/** @returns {Record<string, PartView>} */
function partViews() {
  return {
    figure: (place, figure) => new FigureView(place).show(figure),
    model: (place, model) => new ModelExplorer(place, model).redrawAll(),
    gallery: (place, gallery) => new GalleryView(place, gallery).show(),
  };
}

async function showReport() {
  try {
    await loadLibrary();
  } catch (error) {
    document.querySelector('h1')?.after(warning(`The figures need a browser of 2023 or later: ${error}`));
    document.body.dataset.state = 'failed';
    return;
  }

  for (const packed of document.querySelectorAll('script[data-part]')) {
    const kind = packed.getAttribute('data-part') ?? '';
    const place = element('span', {className: `part ${kind}`});
    packed.before(place);
    try {
      await partViews()[kind](place, await inflate(bytesOf(packed), 'gzip').json());
    } catch (error) {
      place.append(warning(`This part could not be drawn: ${error}`));
    }
  }

  document.body.dataset.state = 'ready';
}

/** The archive has one file, which follows the first header. */
async function loadLibrary() {
  const archive = bytesOf(document.getElementById('library'));
  const header = new DataView(archive.buffer);
  const start = 30 + header.getUint16(26, true) + header.getUint16(28, true);
  const code = await inflate(archive.subarray(start, start + header.getUint32(18, true)), 'deflate-raw').arrayBuffer();
  const src = URL.createObjectURL(new Blob([code], {type: 'text/javascript'}));
  await new Promise((onload, onerror) => document.head.append(element('script', {src, onload, onerror})));
}

/** @param {Element | string | null} packed An element with text in base 64, or that text. */
function bytesOf(packed) {
  const text = atob(typeof packed === 'string' ? packed : packed?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    bytes[i] = text.charCodeAt(i);
  }

  return bytes;
}

/**
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {CompressionFormat} format
 */
function inflate(bytes, format) {
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream(format)));
}

/**
 * Strings among the children go in as text, never as markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} text */
function warning(text) {
  return element('p', {className: 'warning'}, text);
}
