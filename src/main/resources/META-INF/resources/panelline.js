// Keeps a page's live part fresh.
(async function keepFresh(live, shown) {
  if (!live) {
    return;
  }
  try {
    const response = await fetch(location.href, {signal: AbortSignal.timeout(8000)});
    const fresh = new DOMParser().parseFromString(await response.text(), 'text/html').querySelector('[data-live]');
    if (fresh.innerHTML !== shown) {
      shown = fresh.innerHTML;
      live.replaceChildren(...fresh.childNodes);
    }
    document.getElementById('offline').hidden = true;
  } catch {
    document.getElementById('offline').hidden = false;
  }
  setTimeout(keepFresh, document.getElementById('scan') ? 300 : 1000, live, shown);
})(document.querySelector('[data-live]'));
