import type { Plugin } from 'vite';

/** Its polyfills, and the source files that the whiteboard has no use for. */
const UNUSED = new RegExp(
  '^node_modules/|^src/(animation/\\w+|utils/pathParser|types/(Color|Matrix|PathArray|PointArray)' +
    '|modules/optional/(arrange|css|data|memory|sugar|transform)' +
    '|modules/core/(containerGeometry|gradiented|pointed|poly|textable)' +
    '|elements/(A|Circle|ClipPath|Ellipse|ForeignObject|Gradient|Image|Line|Marker|Mask|Path' +
    '|Pattern|Polygon|Polyline|Stop|Style|Symbol|Text|TextPath|Tspan|Use)|main)\\.js\\n',
);

/** What the kept files still name, then its `main.js`, which hands each class its methods. */
const MAIN = `
var ctm, screenCTM, containerGeometry_exports;
const Color = { isColor: () => false };
function require_includes() {
  return (target) => target.includes;
}
extend(Svg, getMethodsFor('viewbox'));
extend(EventTarget, getMethodsFor('EventTarget'));
extend(Dom, getMethodsFor('Dom'));
extend(Element, getMethodsFor('Element'));
extend(Container, getMethodsFor('Container'));
export const SVG = makeInstance;
`;

/**
 * svg.js ships as one file whose parts register themselves, so a bundler cannot drop any. This
 * leaves out animation, matrices, colour parsing and the elements beyond `svg`, `g` and `rect`, which everyone would
 * otherwise fetch before seeing a slide. Other elements are made with `element(name)`.
 */
export function slimSvgJs(): Plugin {
  return {
    name: 'slim-svg-js',
    transform: {
      filter: { id: /@svgdotjs\/svg\.js\/dist\/svg\.esm\.js$/ },
      handler(code) {
        const parts = code.split('//#region ');
        if (!parts.at(-1)?.startsWith('src/main.js')) {
          this.error('This version of svg.js is laid out differently: update slimSvgJs.ts.');
        }
        const kept = parts.filter((part) => !UNUSED.test(part));
        return { code: kept.join('//#region ') + MAIN, map: null };
      },
    },
  };
}
