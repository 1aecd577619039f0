// biome-ignore-all lint/complexity/useArrowFunction lint/complexity/useOptionalChain lint/style/useTemplate: old syntax, on purpose
// Tells a browser that is too old for the page. It is served as it is, in ECMAScript 5, so that such a browser can read it.
(function () {
  // The newest features that the page needs. A browser that has these has the rest.
  var features = {
    popovers: 'showPopover' in HTMLElement.prototype,
    'the :has() selector': window.CSS && CSS.supports && CSS.supports('selector(:has(*))'),
    OffscreenCanvas: 'OffscreenCanvas' in window,
    'the array methods of 2023': [].toSorted && [].toReversed && [].findLast,
    'ARIA properties': 'ariaSelected' in Element.prototype,
  };
  var missing = Object.keys(features).filter(function (name) {
    return !features[name];
  });
  if (missing.length === 0) return;
  var text = document.getElementById('placeholder-text');
  text.setAttribute('data-too-old', '');
  text.textContent =
    'This browser is too old for Phasewheel. Update it, or use Chrome or Edge 114, Firefox 125, Safari 17 (iOS 17) ' +
    'or anything newer. It lacks ' +
    missing.join(', ') +
    '.';
})();
