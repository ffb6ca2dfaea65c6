// An upload of jobs: show how the file is read, let the person correct that, and only then take it.
import {call, fileProblem, saying, sayAfterReload} from './panelline.js';

const upload = document.getElementById('upload');
const reading = document.getElementById('reading');
const SEVERAL = ['state', 'serials'];
let file;
let name;
let mapping;
let asked = 0;

const query = more => new URLSearchParams({name, ...mapping && {mapping: JSON.stringify(mapping)}, ...more});

function complain(form, text) {
  form.appendChild(saying({text, good: false})).scrollIntoView({block: 'nearest'});
}

async function show() {
  const number = ++asked;
  const focused = document.activeElement.id;
  document.querySelectorAll('.said').forEach(old => old.remove());
  reading.inert = true;
  const response = await fetch(`/mes/reading?${query()}`, {method: 'POST', body: file, headers: {'X-Requested-With': 'PanelLine'}}).catch(() => null);
  const page = new DOMParser().parseFromString(await response?.text().catch(() => '') ?? '', 'text/html');
  if (number < asked) {
    return;
  }
  reading.inert = false;
  const fresh = page.getElementById('take');
  reading.replaceChildren(...fresh ? [fresh] : []);
  if (!fresh) {
    const {noAnswer, signedOut, tooLarge} = document.body.dataset;
    return complain(upload, page.getElementById('problem')?.textContent ?? (response?.status === 413 ? tooLarge : response?.redirected || response?.status === 401 ? signedOut : noAnswer));
  }
  mapping = JSON.parse(fresh.dataset.mapping || '{}');
  (reading.querySelector(`[id="${CSS.escape(focused)}"]`) ?? fresh).focus();
}

/** Gives a column one role, and takes any other from it. */
function assign(column, role) {
  for (const [key, value] of Object.entries(mapping)) {
    if (key === 'flags') {
      delete value[column];
    } else if (Array.isArray(value)) {
      mapping[key] = value.filter(other => other !== column);
      mapping[key].length || delete mapping[key];
    }
  }
  if (role.startsWith('flag-')) {
    mapping.flags = {...mapping.flags, [column]: role.slice('flag-'.length)};
  } else {
    const key = role === 'ignored' ? 'ignore' : role;
    const others = key === 'ignore' ? mapping.ignore ?? [] : SEVERAL.includes(key) ? columnsAs(key).filter(other => other !== column) : [];
    mapping[key] = [...others, column];
  }
}

const columnsAs = role => [...reading.querySelectorAll('[data-column]')].filter(list => list.value === role).map(list => list.dataset.column);

upload.addEventListener('submit', async event => {
  event.preventDefault();
  const chosen = upload.elements.file.files[0];
  document.querySelectorAll('.said').forEach(old => old.remove());
  reading.replaceChildren();
  // A copy, so that what is taken is what was shown.
  const bytes = fileProblem(chosen) ? null : await chosen.arrayBuffer().catch(() => null);
  if (!bytes) {
    return complain(upload, fileProblem(chosen) ?? upload.dataset.changed);
  }
  [file, name, mapping] = [new Blob([bytes], {type: 'application/octet-stream'}), chosen.name, null];
  await show();
});

reading.addEventListener('change', ({target: {dataset, value}}) => {
  if (dataset.column) {
    assign(dataset.column, value);
  } else if (dataset.group && value) {
    mapping[dataset.group] = {...mapping[dataset.group], [dataset.word]: value};
  } else if (dataset.style) {
    value ? mapping[dataset.style] = value : delete mapping[dataset.style];
  } else {
    return;
  }
  show();
});

reading.addEventListener('reset', () => {
  mapping = {};
  show();
});

reading.addEventListener('submit', async event => {
  event.preventDefault();
  const form = event.target;
  reading.inert = true;
  const {ok, data} = await call('POST', `/api/v1/jobs?${query({keep: !!form.elements.keep?.checked})}`, file);
  reading.inert = false;
  ok ? sayAfterReload({text: data.said, good: data.good}) : complain(form, data.said ?? data.detail);
});
