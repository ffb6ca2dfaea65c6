// Keeps a page's live part fresh, and sends a station's scans.
const live = document.querySelector('[data-live]');
const form = document.getElementById('scan');
const reply = document.getElementById('reply');
let shown = live?.innerHTML;

async function refresh() {
  try {
    const response = await fetch(location.href, {signal: AbortSignal.timeout(8000)});
    const page = new DOMParser().parseFromString(await response.text(), 'text/html');
    const fresh = page.querySelector('[data-live]');
    if (fresh.innerHTML !== shown) {
      shown = fresh.innerHTML;
      live.replaceChildren(...fresh.childNodes);
    }
    document.getElementById('offline').hidden = true;
  } catch {
    document.getElementById('offline').hidden = false;
  }
}

async function post(path, body) {
  reply.hidden = true;
  try {
    const response = await fetch(form.dataset.station + path, {
      method: 'POST', headers: {'Content-Type': 'application/json'}, body: JSON.stringify(body),
    });
    // While the station works, its panel shows that, and would hide this refusal.
    const answer = response.status === 422 ? await response.json() : {};
    if (answer.code === 'station.busy') {
      reply.textContent = answer.message;
      reply.hidden = false;
    }
  } catch {
    reply.textContent = 'The line did not answer, so this may not be on record. Scan it again.';
    reply.hidden = false;
  }
  await refresh();
}

if (live) {
  (async function keepFresh() {
    await refresh();
    setTimeout(keepFresh, form ? 400 : 1000);
  })();
}

form?.addEventListener('submit', event => {
  event.preventDefault();
  const text = form.elements.text.value;
  form.reset();
  if (text) {
    post('/scans', {text});
  } else if (document.getElementById('prompt')) {
    post('/prompt', {done: true});
  }
});

live?.addEventListener('click', event => {
  if (event.target.dataset.done) {
    post('/prompt', {done: event.target.dataset.done === 'true'});
    form.elements.text.focus();
  }
});
