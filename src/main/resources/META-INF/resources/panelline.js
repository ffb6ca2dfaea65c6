// What every page does: keep its live parts fresh, and send its forms to the API. Its texts come from the page.
const texts = document.body.dataset;
const offline = document.getElementById('offline');
const liveParts = [...document.querySelectorAll('[data-live]')];
const shown = new Map(liveParts.map(part => [part, part.innerHTML]));
const LARGEST_FILE = 40 << 20;
let asked = 0;
let applied = 0;

export const element = (tag, properties, ...children) => {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
};

const signInAgain = () => [texts.signedOut, ' ', element('a', {href: '/sign-in?then=' + encodeURIComponent(location.pathname), target: '_blank'}, texts.signIn)];
const anythingTyped = () => [...document.querySelectorAll('[data-api] input')].some(field => field.value !== field.defaultValue);

/** Replaces each live part that has changed. Of two answers that cross, the older is dropped. */
export async function refresh() {
  const number = ++asked;
  const response = await fetch(location.href, {signal: AbortSignal.timeout(5000)}).catch(() => null);
  const page = new DOMParser().parseFromString(await response?.text().catch(() => '') ?? '', 'text/html');
  if (number < applied) {
    return;
  }
  applied = number;
  if (response?.redirected) {
    return anythingTyped() ? stale(signInAgain()) : location.reload();
  }
  if (liveParts.some(part => !page.getElementById(part.id))) {
    return stale([page.getElementById('problem')?.textContent ?? texts.offline]);
  }
  for (const part of liveParts) {
    const fresh = page.getElementById(part.id);
    if (fresh.innerHTML !== shown.get(part)) {
      shown.set(part, fresh.innerHTML);
      part.replaceChildren(...fresh.childNodes);
    }
  }
  stale(null);
}

/** Says why the page is out of date, or with null, that it no longer is. */
function stale(reason) {
  if (reason && offline.textContent !== reason.map(part => part.textContent ?? part).join('')) {
    offline.replaceChildren(...reason);
  }
  offline.hidden = !reason;
  document.body.classList.toggle('stale', !!reason);
  document.dispatchEvent(new CustomEvent('refreshed', {detail: !reason}));
}

async function keepFresh() {
  await refresh();
  setTimeout(keepFresh, document.getElementById('scan') ? 250 : 1500);
}

export const fileProblem = file => !file.size ? texts.emptyFile : file.size > LARGEST_FILE ? texts.tooLarge : null;

/** Returns {ok, status, data}. The status is 0 if no answer came. */
export async function call(method, address, body, signal) {
  const file = body instanceof Blob;
  if (file && fileProblem(body)) {
    return {ok: false, status: 422, data: {detail: fileProblem(body)}};
  }
  try {
    const response = await fetch(address, {
      method,
      signal,
      headers: {
        'Content-Type': file ? 'application/octet-stream' : 'application/json',
        'Accept': 'application/json, */*',
        'X-Requested-With': 'PanelLine',
        'X-PanelLine-Page': '1',
      },
      body: file ? body : JSON.stringify(body),
    });
    const {ok, status} = response;
    const name = /filename="([^"]*)"/.exec(response.headers.get('Content-Disposition'))?.[1];
    if (name) {
      element('a', {href: URL.createObjectURL(await response.blob()), download: name}).click();
      return {ok, status, data: {said: `${texts.downloaded} ${name}`}};
    }
    // A proxy answers in HTML.
    return {ok, status, data: status === 204 ? {} : status === 413 ? {detail: texts.tooLarge} : await response.json()};
  } catch {
    return {ok: false, status: 0, data: {detail: texts.noAnswer}};
  }
}

export function sayAfterReload(news, address) {
  sessionStorage.setItem('said', JSON.stringify(news));
  address ? location.assign(address) : location.reload();
}

export function saying({text, good, secret}) {
  return element('p', {className: good ? 'said good' : 'said trouble', role: 'alert'}, ...[text].flat(), ...secret ? [' ', element('code', {}, secret)] : []);
}

function fieldsOf(form, submitter) {
  const data = new FormData(form, submitter);
  return Object.fromEntries([...new Set(data.keys())].map(name => name.endsWith('[]') ? [name.slice(0, -2), data.getAll(name)] : [name, data.get(name)]));
}

document.addEventListener('submit', async event => {
  const form = event.target;
  if (!form.dataset.api) {
    return;
  }
  event.preventDefault();
  if (form.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) {
    return;
  }
  const fields = fieldsOf(form, event.submitter);
  const [method, pattern] = form.dataset.api.split(' ');
  const address = pattern.replace(/:(\w+)/, (all, name) => encodeURIComponent(fields[name]));
  form.ariaBusy = 'true';
  document.querySelectorAll('.said').forEach(old => old.remove());
  const {ok, data} = await call(method, fields.file ? `${address}?name=${encodeURIComponent(fields.file.name)}` : address, fields.file ?? fields);
  const news = {
    text: data.code === 'access.sign-in' ? signInAgain() : data.said ?? data.detail ?? data.message,
    good: data.good ?? (ok && !['fail', 'error'].includes(data.status)),
    secret: data.secret,
  };
  form.querySelectorAll('[type=password][autocomplete=off]').forEach(field => field.value = '');
  if (ok && !('stay' in form.dataset)) {
    return sayAfterReload(news, form.dataset.then);
  }
  if (liveParts.length) {
    await refresh();
  }
  form.ariaBusy = null;
  // A station's screen may be showing this very answer.
  const onScreen = [...document.querySelectorAll('#verdict .verdict')].find(card => card.checkVisibility() && card.textContent.includes(news.text));
  if (onScreen) {
    onScreen.scrollIntoView({block: 'nearest'});
  } else if (news.text) {
    form.isConnected ? form.appendChild(saying(news)).scrollIntoView({block: 'nearest'}) : pin(news);
  }
  if (ok) {
    form.reset();
    document.querySelector('#scan input')?.focus({preventScroll: true});
  }
});

/** Keeps news in view, however far down the page is scrolled. */
function pin(news) {
  const said = saying(news);
  said.classList.add('pinned');
  said.append(element('button', {onclick: () => said.remove()}, texts.close));
  offline.after(said);
}

document.addEventListener('click', ({target: {dataset}}) => {
  if (dataset.language) {
    document.cookie = `panelline_language=${dataset.language}; path=/; max-age=34560000; samesite=lax`;
    location.reload();
  } else if ('print' in dataset) {
    print();
  } else if ('back' in dataset) {
    history.back();
  }
});

document.addEventListener('input', ({target: {form}}) => {
  const again = form?.querySelector('[data-repeats]');
  again?.setCustomValidity(again.value === form.elements[again.dataset.repeats].value ? '' : again.dataset.differs);
});

const carried = JSON.parse(sessionStorage.getItem('said'));
sessionStorage.removeItem('said');
if (carried?.text) {
  pin(carried);
}
if (liveParts.length) {
  keepFresh();
}
