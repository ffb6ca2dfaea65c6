// A station's inputs: a scanner that types, a picture file, and the browser's camera.
const form = document.getElementById('scan');
const field = form.elements.text;
const reply = document.getElementById('reply');
const GS = '\x1d';

// What each key is on a US keyboard, without and with Shift.
const US = {
  Minus: '-_', Equal: '=+', Slash: '/?', Period: '.>', Comma: ',<', Space: '  ', BracketLeft: '[{', BracketRight: ']}',
  Backslash: '\\|', Semicolon: ';:', Quote: '\'"', Backquote: '`~',
};
[...')!@#$%^&*('].forEach((shifted, digit) => US['Digit' + digit] = digit + shifted);
[...'abcdefghijklmnopqrstuvwxyz'].forEach(letter => US['Key' + letter.toUpperCase()] = letter + letter.toUpperCase());

let keys = '';
let times = [];
let altDigits = '';
let silence;

// People do not type this fast, and their keys mean what their layout says.
const fromScanner = () => times.length >= 6 && times.filter((time, i) => time - times[i - 1] < 40).length > times.length / 2;

function complain(message) {
  reply.textContent = message;
  reply.hidden = false;
}

async function post(path, body, type = 'application/json') {
  reply.hidden = true;
  try {
    const response = await fetch(form.dataset.station + path, {
      method: 'POST', headers: {'Content-Type': type}, body: body instanceof Blob ? body : JSON.stringify(body),
    });
    const answer = response.ok ? {} : await response.json().catch(() => ({message: `The line refused this (HTTP ${response.status}).`}));
    // The station's panel shows its last answer, which these are not, or not for long.
    if (!response.ok && (path !== '/scans' && path !== '/pictures' || !answer.code || answer.code === 'station.busy')) {
      complain(answer.message);
    }
    return response.ok;
  } catch {
    complain('The line did not answer, so this may not be on record. Scan it again.');
    return false;
  }
}

function send() {
  clearTimeout(silence);
  const scan = {text: field.value, keys: fromScanner() ? keys : null};
  field.value = keys = '';
  times = [];
  if (scan.text || scan.keys) {
    post('/scans', scan);
  } else if (document.getElementById('prompt')) {
    post('/prompt', {done: true});
  }
}

function separator() {
  field.value += GS;
  keys += GS;
}

field.addEventListener('keydown', event => {
  if (event.altKey && /^Numpad\d$/.test(event.code)) {
    altDigits += event.code.at(-1);
    event.preventDefault();
  } else if (event.ctrlKey && event.code === 'BracketRight' || event.code === 'F8') {
    separator();
    event.preventDefault();
  } else if (event.key === 'Tab' && field.value) {
    event.preventDefault();
    send();
  } else if (US[event.code] && !event.ctrlKey && !event.altKey) {
    if (!field.value && event.timeStamp - (times.at(-1) ?? 0) > 200) {
      keys = '';
      times = [];
    }
    keys += US[event.code][+event.shiftKey];
    times.push(event.timeStamp);
    // Some scanners send no Enter.
    clearTimeout(silence);
    silence = setTimeout(() => fromScanner() && send(), 150);
  }
});

field.addEventListener('keyup', event => {
  if (event.key === 'Alt' && altDigits) {
    if (+altDigits === 29) {
      separator();
    }
    altDigits = '';
  }
});

form.addEventListener('submit', event => {
  event.preventDefault();
  send();
});

document.querySelector('[data-live]').addEventListener('click', event => {
  if (event.target.dataset.done) {
    post('/prompt', {done: event.target.dataset.done === 'true'});
    field.focus();
  }
});

document.getElementById('upload').addEventListener('change', event => {
  const [file] = event.target.files;
  post('/pictures', file, 'application/octet-stream');
  event.target.value = '';
  field.focus();
});

const video = document.querySelector('video');
const camera = document.getElementById('camera');
camera.addEventListener('click', async () => {
  if (video.srcObject) {
    const canvas = new OffscreenCanvas(video.videoWidth, video.videoHeight);
    canvas.getContext('2d').drawImage(video, 0, 0);
    post('/pictures', await canvas.convertToBlob({type: 'image/jpeg', quality: 0.95}), 'image/jpeg');
    return;
  }
  try {
    video.srcObject = await navigator.mediaDevices.getUserMedia({video: {facingMode: 'environment', width: {ideal: 1920}}});
    video.hidden = false;
    camera.textContent = 'Take the picture';
  } catch (error) {
    complain(`The camera cannot be used (${error.message}). Allow it in the browser, or upload a picture.`);
  }
});

// A supervisor's forms at a packing station.
document.querySelectorAll('form[data-action]').forEach(action => action.addEventListener('submit', async event => {
  event.preventDefault();
  if (await post(action.dataset.action, Object.fromEntries(new FormData(action)))) {
    action.reset();
    field.focus();
  }
}));
