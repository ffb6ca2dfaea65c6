// Keeps each scan in the browser until the line has said what became of it. No scan is ever sent twice.
//
// A scan is {key, text, at, state}. It is open while "waiting", "running" or "unanswered", and ends as
// "answered", with a status and a message, or as "lost".
import {call, refresh} from './panelline.js';

const ASK_AFTER_MS = 5000;
const LONGEST_IN_QUEUE_MS = 8000;
const {station, kind} = document.getElementById('scan').dataset;
const prefix = `scan ${station} `;
const pause = ms => new Promise(resume => setTimeout(resume, ms));
const kept = new Map();
let screen;

export const all = () => [...kept.values()];
export const isOpen = scan => !['answered', 'lost'].includes(scan.state);

export const isChoice = scan => ['badge', 'job', 'supplier-carton', 'slot', 'shipment'].includes(scan.kind) || kind === 'parts' && scan.kind === 'panel';

export function keep(scan, change) {
  kept.set(scan.key, Object.assign(scan, change));
  try {
    localStorage.setItem(prefix + scan.key, JSON.stringify(scan));
  } catch {
    // With the storage full, a scan is kept only until a reload.
  }
  screen.changed();
}

export function drop(scan) {
  kept.delete(scan.key);
  localStorage.removeItem(prefix + scan.key);
  screen.changed();
}

export const newScan = text => ({key: crypto.getRandomValues(new Uint32Array(4)).join('-'), text, at: Date.now()});

/** Takes up what an earlier page has left. "given" has changed(), ended(scan) and working(). */
export function resume(given) {
  screen = given;
  Object.keys(localStorage).filter(name => name.startsWith(prefix)).map(name => JSON.parse(localStorage.getItem(name)))
    .sort((a, b) => a.at - b.at).forEach(scan => kept.set(scan.key, scan));
  all().filter(isOpen).forEach(async scan => end(scan, await settle(scan)));
  screen.changed();
}

/** post(key, signal) sends it, once the scans before it are answered. */
export async function submit({text, keys}, post) {
  const earlier = all().filter(isOpen);
  const scan = {...newScan(text), keys, duringStep: earlier.length > 0 || screen.working()};
  keep(scan, {state: 'waiting'});
  await end(scan, await mayFollow(earlier) && !await lacksChoice(scan) ? await settle(scan, post) : {state: 'lost'});
}

/**
 * A panel depends on the job, slot or badge that was scanned before it, so it is lost with them.
 * During a step it goes at once, to be refused: if it waited, it would test the wrong panel.
 */
async function mayFollow(earlier) {
  for (const end = performance.now() + LONGEST_IN_QUEUE_MS; performance.now() < end; await pause(20)) {
    if (earlier.some(scan => scan.state === 'lost')) {
      return false;
    } else if (!earlier.some(isOpen) || screen.working()) {
      return true;
    }
  }
  return false;
}

/** Waits for the scans that were made during the step. False if one is unanswered, or any is listed as lost. */
export async function marksArrived() {
  const pending = () => all().some(scan => scan.duringStep && isOpen(scan));
  for (const end = performance.now() + LONGEST_IN_QUEUE_MS; pending() && performance.now() < end;) {
    await pause(20);
  }
  return !pending() && !all().some(scan => scan.state === 'lost');
}

/**
 * Without a badge, job, box or slot that was lost, a panel would be recorded under the one before.
 * So it also stays behind if the line does not answer what was lost.
 */
async function lacksChoice(scan) {
  const lost = all().filter(other => other.state === 'lost');
  const answered = await Promise.all((lost.length ? [scan, ...lost] : []).filter(each => !each.kind).map(async each => {
    const {ok, status, data} = await call('POST', station + '/label-kind', {text: each.text, keys: each.keys}, AbortSignal.timeout(ASK_AFTER_MS));
    each.kind = ok ? data.kind ?? 'none' : undefined;
    return status > 0 && status < 500;
  }));
  const follows = other => isChoice(other) || scan.kind === 'product-serial' && other.kind === 'panel';
  return answered.includes(false) || !!scan.kind && !isChoice(scan) && lost.some(follows);
}

async function settle(scan, post) {
  const request = new AbortController();
  let reply = post?.(scan.key, request.signal);
  let failure;
  for (;;) {
    const answer = await Promise.race([reply, pause(ASK_AFTER_MS)]);
    if (answer?.data.code === 'access.sign-in') {
      return {state: 'lost'};
    } else if (answer?.status > 0 && answer.status < 500) {
      const {status, message, detail, code} = answer.data;
      return {state: 'answered', status: answer.ok ? status : 'refused', message: message ?? detail, code};
    } else if (answer) {
      failure = answer.status ? answer.data.detail : undefined;
      reply = null;
    }
    const {ok, data} = await call('POST', `${station}/scans/${scan.key}/settlement`, {}, AbortSignal.timeout(ASK_AFTER_MS));
    if (data.state !== 'running') {
      // A browser has only six connections to a server.
      request.abort();
    }
    if (ok && data.state !== 'running') {
      return {state: data.state, status: data.answer?.status, message: data.answer?.message ?? failure, late: true};
    }
    keep(scan, {state: ok ? 'running' : 'unanswered'});
    await pause(reply ? 0 : 500);
  }
}

async function end(scan, outcome) {
  if (outcome.state === 'answered' || outcome.late) {
    await refresh();
  }
  screen.ended(Object.assign(scan, outcome));
}
