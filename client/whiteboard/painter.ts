import { SVG, type Container, type G, type Svg } from '@svgdotjs/svg.js';
import { toHex } from '../../shared/geometry/inks';
import { marksOf, type Mark } from '../../shared/geometry/marks';
import { areaOf, projectBox, WHOLE_SLIDE, type Box, type Size } from '../../shared/geometry/plane';
import { FONT_FAMILY } from '../../shared/geometry/text';
import type { Shape, ShapeDocument } from '../../shared/meeting/whiteboard/documents';

/**
 * A browser paints a whole `<svg>` again when anything in it changes. So past this many shapes,
 * they move with the image to a backdrop, which a new stroke or a cursor does not disturb.
 */
const MAX_FRESH_SHAPES = 100;

function paintMark(parent: Container, mark: Mark): void {
  const color = toHex(mark.color);
  if (mark.kind === 'text') {
    const { x, y, fontSize, rightToLeft } = mark;
    const anchor = (mark.align === 'left') === rightToLeft ? 'end' : 'start';
    const attributes = { x, y, fill: color, 'font-size': fontSize, 'text-anchor': anchor };
    parent
      .element('text')
      .attr({ ...attributes, direction: rightToLeft ? 'rtl' : 'ltr' })
      .words(mark.text);
    return;
  }
  const { path: d, lineWidth, opacity } = mark;
  parent
    .element('path')
    .attr(
      lineWidth > 0
        ? { d, fill: 'none', stroke: color, 'stroke-width': lineWidth, 'stroke-opacity': opacity }
        : { d, fill: color, 'fill-opacity': opacity },
    );
}

interface Painted {
  shape: Shape;
  group: G;
}

/** Draws one slide in its own units, with the part of svg.js that scripts/slimSvgJs.ts keeps. */
export class Painter {
  private readonly backdrop: Svg;
  private readonly front: Svg;
  private readonly page: G;
  private readonly settled: G;
  private readonly fresh: G;
  private readonly drafts: G;
  readonly cursors: G;
  private readonly painted = new Map<string, Painted>();
  private readonly orders = new WeakMap<Element, number>();

  constructor(
    frame: HTMLElement,
    readonly size: Size,
  ) {
    const sheet = (name: string): Svg =>
      SVG().addClass(name).attr({
        'aria-hidden': 'true',
        'font-family': FONT_FAMILY,
        'stroke-linecap': 'round',
        'stroke-linejoin': 'round',
      });
    this.backdrop = sheet('slide-backdrop');
    this.front = sheet('slide-front').addTo(frame);
    this.page = this.front.group();
    this.page.rect(size.width, size.height).addClass('slide-paper');
    this.settled = this.backdrop.group();
    this.fresh = this.front.group();
    this.drafts = this.front.group().addClass('slide-drafts');
    this.cursors = this.front.group();
  }

  get isShown(): boolean {
    return this.front.node.isConnected;
  }

  showImage(url: string | undefined): void {
    this.page.findOne('image')?.remove();
    if (!url) return;
    this.page.element('image').attr({ ...this.size, href: url, preserveAspectRatio: 'none' });
  }

  showView(view: Box): void {
    const { x, y, width, height } = projectBox(view, WHOLE_SLIDE, areaOf(this.size));
    for (const sheet of [this.backdrop, this.front]) sheet.viewbox(x, y, width, height);
  }

  showShape(id: string, shape: ShapeDocument | undefined): void {
    const known = this.painted.get(id)?.group;
    const group = this.paint(id, shape, this.fresh);
    if (!shape || !group || (known && this.orders.get(group.node) === shape.order)) return;
    this.orders.set(group.node, shape.order);
    this.stack(group.node, shape.order);
    if (this.fresh.node.childElementCount > MAX_FRESH_SHAPES) this.settle();
  }

  showDraft(id: string, shape: Shape | undefined): void {
    this.paint(`draft ${id}`, shape, this.drafts);
  }

  close(): void {
    this.backdrop.remove();
    this.front.remove();
  }

  private paint(key: string, shape: Shape | undefined, parent: G): G | undefined {
    const known = this.painted.get(key);
    if (known?.shape === shape) return known?.group;
    if (!shape) {
      known?.group.remove();
      this.painted.delete(key);
      return undefined;
    }
    const group = known?.group.clear() ?? parent.group();
    group.attr('data-shape', shape.type);
    for (const mark of marksOf(shape, this.size)) paintMark(group, mark);
    this.painted.set(key, { shape, group });
    return group;
  }

  /** Searches from the top, where nearly every shape belongs. */
  private stack(node: Element, order: number): void {
    node.remove();
    for (const { node: layer } of [this.fresh, this.settled]) {
      let below = layer.lastElementChild;
      while (below && (this.orders.get(below) ?? 0) > order) below = below.previousElementSibling;
      if (below && layer === this.settled.node && !below.nextSibling) break;
      if (below) return below.after(node);
      if (layer === this.settled.node && layer.firstChild) return layer.prepend(node);
    }
    this.fresh.node.prepend(node);
  }

  private settle(): void {
    if (!this.backdrop.node.isConnected) {
      this.settled.node.before(this.page.node);
      this.front.node.before(this.backdrop.node);
    }
    this.settled.node.append(...this.fresh.node.children);
  }
}
