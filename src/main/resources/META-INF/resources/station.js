// A station's screen. The line's answer is on the large card. A scan whose end is not there is covered
// by a card of the page's own, or listed.
import {call, element, refresh} from './panelline.js';
import {listen} from './scanner.js';
import * as scans from './scans.js';
import {play} from './sounds.js';

const form = document.getElementById('scan');
const texts = form.dataset;
const field = form.elements.text;
const card = () => document.querySelector('#verdict .verdict');
const working = () => card().matches('.working, .asking');
const moment = () => document.getElementById('moment').textContent;
const good = scan => ['ok', 'pass'].includes(scan.status);
const same = (a, b) => a.text.toUpperCase() === b.text.toUpperCase() || scans.isChoice(a) && a.kind === b.kind;
let sounded = card().dataset.count;
let wasConnected = true;
let drawn;
let filling;
let defect;

/** The scan that has ended since the line's card last changed, and is not on it. */
const covering = () => working() ? undefined : scans.all().findLast(scan => scan.over === card().dataset.count);

function ended(scan) {
  const shown = !!scan.message && card().textContent.includes(scan.message);
  const others = scans.all().filter(other => other !== scan);
  if (scan.code !== 'station.repeat') {
    others.filter(other => !scans.isOpen(other) && same(other, scan)).forEach(scans.drop);
  }
  // Its answer must not hide that a later scan was lost.
  others.filter(other => other.state === 'lost' && other.at > scan.at).forEach(other => scans.keep(other, {over: card().dataset.count}));
  if (scan.state === 'answered' && (shown ? good(scan) || !others.some(scans.isOpen) : good(scan) && !scan.late)) {
    scans.drop(scan);
  } else if (shown) {
    scans.keep(scan, scan.state === 'lost' ? {message: null} : {});
  } else {
    scans.keep(scan, {over: scan.code === 'station.repeat' ? null : card().dataset.count});
    play(scan.status ?? 'error');
  }
}

function changed() {
  const open = working() ? [] : scans.all().filter(scans.isOpen);
  const cover = covering();
  const [kind, ...lines] = open.length ? [open.some(scan => scan.state === 'unanswered') ? 'unanswered' : 'waiting', ...open.map(scan => scan.text)]
    : cover ? [cover.status ?? 'lost', cover.text, cover.message] : [];
  const listed = scans.all().filter(scan => ['lost', 'unanswered'].includes(scan.state) || scan.state === 'answered' && (scan !== cover || open.length));
  const now = JSON.stringify([kind, lines, listed]);
  if (now !== drawn) {
    drawn = now;
    const own = document.getElementById('card-' + kind)?.content.firstElementChild.cloneNode(true);
    own?.append(...lines.filter(Boolean).map(line => element('p', {}, line)));
    document.getElementById('local').replaceChildren(...own ? [own] : []);
    document.getElementById('notices').replaceChildren(...listed.map(notice));
  }
}

function notice(scan) {
  const word = document.getElementById('card-' + scan.status)?.content.querySelector('strong').textContent;
  return element('li', {className: scan.status ?? scan.state},
    element('span', {}, element('b', {}, [word, scan.text].filter(Boolean).join(' · ')), ' ', texts[scan.state] ?? scan.message),
    scans.isOpen(scan) ? '' : element('button', {type: 'button', onclick: () => scans.drop(scan)}, texts.dismiss));
}

/** Whoever scans again has seen the card, and needs no more good news. */
function moveOn() {
  const seen = covering();
  scans.all().filter(scan => scan.state === 'answered' && (scan === seen || good(scan) || scan.code === 'station.repeat')).forEach(scans.drop);
}

function refuse(message) {
  ended({...scans.newScan(''), state: 'answered', status: 'refused', message});
}

/** For what is no scan of a label, and so leaves nothing to settle. */
async function act(address, body) {
  moveOn();
  const {ok, data} = await call('POST', address, body);
  await refresh();
  if (!ok) {
    refuse(data.detail);
  }
}

/** A confirmation must not overtake a mark, or pass a panel whose mark was lost. */
async function confirmStep() {
  if (texts.kind === 'visual' && !await scans.marksArrived()) {
    return refuse(texts.unsettled);
  }
  act(texts.station + '/prompt', {done: true});
}

function send(scan) {
  const seen = moment();
  moveOn();
  scans.submit({text: scan.text || scan.keys, keys: scan.keys}, (key, signal) => call('POST', texts.station + '/scans', {...scan, key, moment: seen}, signal));
}

/** A touch is sent as the scan of a defect's code. */
function mark(place) {
  defect ? send({text: defect + place}) : refuse(texts.chooseDefect);
}

function showDefect() {
  defect = document.querySelector('[data-defect]') ? defect : null;
  document.querySelectorAll('[data-defect]').forEach(button => button.setAttribute('aria-pressed', button.dataset.defect === defect));
}

function sendPicture(picture) {
  const seen = encodeURIComponent(moment());
  moveOn();
  scans.submit({text: picture.name ?? texts.picture}, (key, signal) => call('POST', `${texts.station}/pictures?key=${key}&moment=${seen}`, picture, signal));
}

/** Lets the next scan go into a field of a form, for a short while. */
function fill(button) {
  clearTimeout(filling?.timer);
  filling?.button.setAttribute('aria-pressed', false);
  filling = button && button !== filling?.button ? {button, timer: setTimeout(fill, 20_000)} : null;
  filling?.button.setAttribute('aria-pressed', true);
}

scans.resume({changed, ended, working});

listen(field, scan => {
  const text = scan.text || scan.keys;
  if (!text) {
    return document.getElementById('prompt') && confirmStep();
  } else if (texts.kind === 'visual' && /CMD\/OK$/i.test(scan.keys ?? text)) {
    return confirmStep();
  } else if (/CMD\/(OK|ABORT)$/i.test(scan.keys ?? text)) {
    return act(texts.station + '/scans', {text: scan.keys ?? text});
  } else if (filling) {
    filling.button.form.elements[filling.button.dataset.fills].value = text;
    return fill();
  }
  send(scan);
}, async scan => !!(await call('POST', texts.station + '/label-kind', scan)).data.kind);

document.addEventListener('refreshed', ({detail: connected}) => {
  const {count, sound} = card().dataset;
  if (!connected && wasConnected) {
    play('error');
  } else if (sound && count !== sounded) {
    sounded = count;
    play(sound);
  }
  wasConnected = connected;
  showDefect();
  changed();
});

document.addEventListener('click', event => {
  const button = event.target.closest('button');
  const {done, label, fault, taken, fills} = button?.dataset ?? {};
  const map = event.target.closest('#aside .map')?.getBoundingClientRect();
  const thousandths = share => Math.max(0, Math.min(999, Math.floor(1000 * share)));
  if (done) {
    done === 'true' ? confirmStep() : act(texts.station + '/prompt', {done: false});
  } else if (map) {
    mark(`/${thousandths((event.clientX - map.left) / map.width)}/${thousandths((event.clientY - map.top) / map.height)}`);
  } else if (button?.matches('[data-anywhere]')) {
    mark('');
  } else if (button?.dataset.defect) {
    defect = button.dataset.defect;
    showDefect();
  } else if (button?.dataset.scan) {
    send({text: button.dataset.scan});
  } else if (label || fault || taken) {
    act(document.getElementById('bench').dataset.bench, {label, fault, taken: taken && taken === 'true'});
  } else if (fills) {
    fill(button);
  } else if (button?.id === 'camera') {
    useCamera(button);
  } else if (!button || button.isConnected) {
    return;
  }
  field.focus({preventScroll: true});
});

document.addEventListener('change', ({target}) => {
  if (target.id === 'upload' && target.files.length) {
    sendPicture(target.files[0]);
    target.value = '';
    field.focus();
  } else if (target.closest('#photo') && target.files.length) {
    target.form.requestSubmit();
  }
});

async function useCamera(button) {
  const video = document.querySelector('video');
  if (video.srcObject) {
    const canvas = new OffscreenCanvas(video.videoWidth, video.videoHeight);
    canvas.getContext('2d').drawImage(video, 0, 0);
    return sendPicture(await canvas.convertToBlob({type: 'image/jpeg', quality: 0.95}));
  }
  try {
    video.srcObject = await navigator.mediaDevices.getUserMedia({video: {facingMode: 'environment', width: {ideal: 1920}}});
    video.hidden = false;
    button.textContent = texts.take;
  } catch {
    refuse(texts.noCamera);
  }
}
