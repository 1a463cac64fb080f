import type { G } from '@svgdotjs/svg.js';
import { INKS, toHex } from '../../shared/geometry/inks';
import { areaOf, project, WHOLE_SLIDE, type Box, type Size } from '../../shared/geometry/plane';
import { shorten, textWidth } from '../../shared/geometry/text';
import { WHOLE_VIEW } from '../../shared/geometry/view';
import { PRESENTER_CURSOR, type CursorDocument } from '../../shared/meeting/whiteboard/documents';

const PRESENTER_COLOR = '#ff0000';
const USER_COLORS = [INKS.blue, INKS.green, INKS.purple, INKS.orange, INKS.black];
const NAME_PIXELS = 12;
/** In font sizes. */
const MAX_NAME_WIDTH = 10;

/** Draws a cursor around the origin, in screen pixels. */
function draw(group: G, { id, name }: CursorDocument): G {
  const isPresenter = id === PRESENTER_CURSOR;
  const hash = [...id].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
  const fill = isPresenter ? PRESENTER_COLOR : toHex(USER_COLORS[hash % USER_COLORS.length] ?? 0);
  group.addClass('slide-cursor');
  group.element('circle').attr({ r: isPresenter ? 7 : 5, fill, stroke: '#ffffff' });
  if (isPresenter) return group;
  const label = shorten(name, MAX_NAME_WIDTH);
  const width = (textWidth(label) + 1) * NAME_PIXELS;
  group.element('rect').attr({ x: 6, y: 6, width, height: 18, rx: 9, fill });
  group
    .element('text')
    .attr({ x: 6 + width / 2, y: 19, fill: '#ffffff', 'font-size': NAME_PIXELS })
    .attr('text-anchor', 'middle')
    .words(label);
  return group;
}

/** Keeps cursors the same size on the screen, whatever the zoom. */
export class CursorPainter {
  private readonly shown = new Map<string, { cursor: CursorDocument; group: G }>();
  private sharedView = WHOLE_SLIDE;
  private unitsPerPixel = 1;

  constructor(
    private readonly layer: G,
    private readonly size: Size,
  ) {}

  show(id: string, cursor: CursorDocument | undefined): void {
    const known = this.shown.get(id)?.group;
    if (!cursor) {
      known?.remove();
      this.shown.delete(id);
      return;
    }
    const group = known ?? draw(this.layer.group(), cursor);
    const onSlide = project(cursor, WHOLE_VIEW, this.sharedView);
    const { x, y } = project(onSlide, WHOLE_SLIDE, areaOf(this.size));
    group.attr('transform', `translate(${x} ${y}) scale(${this.unitsPerPixel})`);
    this.shown.set(id, { cursor, group });
  }

  measure(sharedView: Box, unitsPerPixel: number): void {
    this.sharedView = sharedView;
    this.unitsPerPixel = unitsPerPixel;
    for (const [id, { cursor }] of this.shown) this.show(id, cursor);
  }
}
