import type { Span } from '../../base/messages.js';
import type { UndoLog } from '../undo-log.js';

export const [ELEMENT, ATTRIBUTE, TEXT, DOCUMENT] = [1, 2, 3, 9];

/** Tracks changes and reads across all the instances of one form. */
export class ChangeTracker {
  /** A logical clock, which advances with every change. */
  time = 0;
  /** When nodes were last added or removed. */
  reshapedAt = 0;
  /** When the text of a node that a path had read last changed. */
  consultedChangedAt = 0;
  /** The nodes whose text has changed since the controls last showed them. */
  changed = new Set<DataNode>();
  /** While set, it collects the nodes whose text is read. */
  reads: Set<DataNode> | undefined;
  readonly documents: DataNode[] = [];
  private numberedAt = -1;

  reshape(): void {
    this.reshapedAt = ++this.time;
  }

  saveTo(checkpoint: UndoLog): void {
    checkpoint.saveAll(this, this.changed);
    for (const document of this.documents) for (const node of document.all()) checkpoint.saveAll(node);
  }

  /** Numbers the nodes in document order. */
  number(): void {
    if (this.numberedAt === this.reshapedAt) return;
    this.numberedAt = this.reshapedAt;
    let order = 0;
    for (const document of this.documents) for (const node of document.all()) node.order = order++;
  }
}

class AttributeList extends Array<DataNode> {
  item(index: number): DataNode | undefined {
    return this[index];
  }
}

const NO_ATTRIBUTES = new AttributeList();

/** A node of an instance: as much of the DOM as XPath needs. An element without children holds its own text. */
export class DataNode {
  readonly tracker: ChangeTracker;
  readonly nodeType: number;
  readonly nodeName: string;
  readonly localName: string;
  readonly namespaceURI: string;
  parentNode: DataNode | null = null;
  ownerElement: DataNode | null = null;
  nextSibling: DataNode | null = null;
  previousSibling: DataNode | null = null;
  attributes = NO_ATTRIBUTES;
  children: readonly DataNode[] = [];
  /** Its `xmlns` attributes. */
  declarations: Readonly<Record<string, string>> | undefined;
  text = '';
  /** The text that it was loaded with. */
  stored = '';
  /** Its position in the source text. An attribute has the span of its element. */
  span: Span | undefined;
  order = 0;
  changedAt = 0;
  /** Whether children were added or removed since it was loaded. */
  reshaped = false;
  /** Whether an expression or a choice has ever depended on its text. */
  consulted = false;
  secret = false;
  private textNode: DataNode | undefined;
  private byName: Map<string, DataNode[]> | undefined;

  constructor(tracker: ChangeTracker, nodeType: number, nodeName: string, namespaceURI = '') {
    this.tracker = tracker;
    this.nodeType = nodeType;
    this.nodeName = nodeName;
    this.localName = nodeName.slice(nodeName.indexOf(':') + 1);
    this.namespaceURI = namespaceURI;
  }

  get parent(): DataNode | null {
    return this.parentNode ?? this.ownerElement;
  }

  get ownerDocument(): DataNode {
    return this.parent?.ownerDocument ?? this;
  }

  get firstChild(): DataNode | null {
    if (this.children[0]) return this.children[0];
    if (this.nodeType !== ELEMENT || this.read() === '') return null;
    this.textNode ??= Object.assign(new DataNode(this.tracker, TEXT, '#text'), { parentNode: this });
    return this.textNode;
  }

  get nodeValue(): string {
    return this.holder.read();
  }

  /** The node that holds its text: for the text of a childless element, that element. */
  get holder(): DataNode {
    return this.parentNode && this.parentNode.textNode === this ? this.parentNode : this;
  }

  /** Its string value. The read is recorded as a dependency. */
  read(): string {
    if (this.children.length > 0) return this.children.map((child) => child.read()).join('');
    this.consulted = true;
    this.tracker.reads?.add(this);
    return this.text;
  }

  write(text: string): void {
    if (text === this.text) return;
    this.text = text;
    this.changedAt = ++this.tracker.time;
    if (this.consulted) this.tracker.consultedChangedAt = this.changedAt;
    this.tracker.changed.add(this);
  }

  compareDocumentPosition(other: DataNode): number {
    this.tracker.number();
    // Attributes lie between an element and its text.
    const place = (node: DataNode): number =>
      node.holder === node ? node.order : node.holder.order + node.holder.attributes.length + 0.5;
    return place(other) < place(this) ? 2 : 4;
  }

  getAttribute(name: string): string | null {
    return this.attributes.find(({ nodeName }) => nodeName === name)?.read() ?? null;
  }

  getAttributeNS(namespace: string, name: string): string | null {
    return this.attributes.find((each) => each.localName === name && each.namespaceURI === namespace)?.read() ?? null;
  }

  childrenNamed(localName: string): readonly DataNode[] {
    if (!this.byName) {
      this.byName = new Map();
      for (const child of this.children) {
        if (!this.byName.get(child.localName)?.push(child)) this.byName.set(child.localName, [child]);
      }
    }
    return this.byName.get(localName) ?? [];
  }

  /** Sets the children of a new node. For a tree that is in use, call `replaceChildren`. */
  adopt(children: readonly DataNode[]): this {
    this.children = children;
    this.byName = undefined;
    for (const [index, child] of children.entries()) {
      child.parentNode = this;
      child.previousSibling = children[index - 1] ?? null;
      child.nextSibling = children[index + 1] ?? null;
    }
    return this;
  }

  replaceChildren(children: readonly DataNode[]): void {
    this.adopt(children).reshaped = true;
    this.tracker.reshape();
  }

  addAttribute(attribute: DataNode): void {
    if (this.attributes === NO_ATTRIBUTES) this.attributes = new AttributeList();
    this.attributes.push(attribute);
    attribute.ownerElement = this;
  }

  /** A deep copy, in which the nodes of `blank` are empty. */
  copy(blank?: ReadonlySet<DataNode>): DataNode {
    const copy = new DataNode(this.tracker, this.nodeType, this.nodeName, this.namespaceURI);
    copy.text = blank?.has(this) ? '' : this.text;
    copy.declarations = this.declarations;
    copy.secret = this.secret;
    for (const attribute of this.attributes) copy.addAttribute(attribute.copy(blank));
    return copy.adopt(this.children.map((child) => child.copy(blank)));
  }

  /** This node, its attributes and its descendants, in document order. */
  all(into: DataNode[] = []): DataNode[] {
    into.push(this);
    for (const attribute of this.attributes) into.push(attribute);
    for (const child of this.children) child.all(into);
    return into;
  }

  /** Such as `/order/line[2]/price`. */
  get path(): string {
    const { parent } = this;
    if (!parent) return '';
    if (this.nodeType === ATTRIBUTE) return `${parent.path}/@${this.nodeName}`;
    const namesakes = parent.childrenNamed(this.localName);
    const name = this.nodeType === TEXT ? 'text()' : this.nodeName;
    return `${parent.path}/${name}${namesakes.length > 1 ? `[${namesakes.indexOf(this) + 1}]` : ''}`;
  }
}
