import sax from 'sax';
import { InputError, type Place, quote } from '../../errors.js';
import { checkSize, decodeText } from '../files.js';
import { LIMITS } from '../limits.js';

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: XmlElement[];
  /** The element's own text, without its children's, trimmed. */
  text: string;
  readonly place: Place;
  /** The line on which that text starts. */
  textLine?: number;
}

export const childNamed = (element: XmlElement, ...names: string[]): XmlElement | undefined =>
  element.children.findLast(({ name }) => names.includes(name));

export const childrenNamed = (element: XmlElement, wanted: string): XmlElement[] =>
  element.children.filter(({ name }) => name === wanted);

/** The root element. No entity is ever expanded or fetched, other than XML's own five. */
export function parseXml(file: string, bytes: Uint8Array): XmlElement {
  checkSize(file, bytes.length, LIMITS.xmlBytes, 'an XML file');
  const parser = sax.parser(true, { strictEntities: true } as sax.SAXOptions);
  const here = (): Place => ({ file, line: parser.line + 1, column: Math.max(1, parser.column) });
  const open: XmlElement[] = [];
  let root: XmlElement | undefined;
  let nodeCount = 0;

  const countNode = (): void => {
    if (++nodeCount <= LIMITS.xmlNodes) return;
    throw new InputError(`the file passes the limit of ${LIMITS.xmlNodes} elements and attributes`, here());
  };
  parser.onattribute = countNode;
  parser.onopentag = ({ name, attributes }) => {
    countNode();
    if (open.length === LIMITS.nestingDepth) {
      throw new InputError(`elements are nested deeper than the limit of ${LIMITS.nestingDepth}`, here());
    }
    if (root && open.length === 0) throw new InputError('not valid XML: a second root element', here());
    const place = { file, line: parser.line + 1 };
    const element = { name, attributes: attributes as Record<string, string>, children: [], text: '', place };
    open.at(-1)?.children.push(element);
    open.push(element);
    root ??= element;
  };
  parser.ontext = parser.oncdata = (text) => {
    if (open.length > 0) open[open.length - 1].text += text;
  };
  parser.onclosetag = () => {
    const element = open.pop();
    if (!element) return;
    const blank = element.text.slice(0, element.text.length - element.text.trimStart().length);
    element.textLine = (element.place.line ?? 1) + blank.split('\n').length - 1;
    element.text = element.text.trim();
  };
  parser.ondoctype = () => {
    throw new InputError('a DOCTYPE, which can declare entities, is not allowed; Cooja writes none', here());
  };
  parser.onerror = ({ message }) => {
    const innermost = open.at(-1);
    const problem = message.split('\n')[0].slice(0, 200).replace(/\.$/, '');
    const context = innermost ? `, inside the ${quote(innermost.name)} of line ${innermost.place.line}` : '';
    throw new InputError(`not valid XML: ${problem}${context}`, here());
  };
  parser.write(decodeText(bytes, declaredEncoding(file, bytes))).close();
  if (!root) throw new InputError('not valid XML: the file has no element', { file });
  return root;
}

function declaredEncoding(file: string, bytes: Uint8Array): string | undefined {
  const declaration = String.fromCharCode(...bytes.subarray(0, 200));
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(declaration)?.[1];
  // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
  if (label === undefined || /^utf-?16/i.test(label)) return undefined;
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InputError(`the encoding ${quote(label)} is not known: save the file as UTF-8`, { file, line: 1 });
  }
}
