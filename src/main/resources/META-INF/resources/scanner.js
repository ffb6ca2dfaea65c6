// A scanner that types. Its keys are caught wherever the focus is.
const GS = '\x1d';

// What each key is on a US keyboard, without and with Shift.
const US = {
  Minus: '-_', Equal: '=+', Slash: '/?', Period: '.>', Comma: ',<', Space: '  ', BracketLeft: '[{', BracketRight: ']}',
  Backslash: '\\|', Semicolon: ';:', Quote: '\'"', Backquote: '`~',
};
[...')!@#$%^&*('].forEach((shifted, digit) => US['Digit' + digit] = digit + shifted);
[...'abcdefghijklmnopqrstuvwxyz'].forEach(letter => US['Key' + letter.toUpperCase()] = letter + letter.toUpperCase());

// Some scanners send no Enter. One that does may stutter, and gets more time, after a reload too.
const silenceMs = () => sessionStorage.getItem('sends Enter') ? 1000 : 150;

const composing = event => event.isComposing || event.key === 'Process' || event.keyCode === 229;

/**
 * Calls onScan({text, keys}) for each scan, and for Enter in the empty field. What comes fast into a password field may
 * be a password, so isLabel(scan) is asked first.
 */
export function listen(field, onScan, isLabel) {
  let typed = '';
  let keys = '';
  let times = [];
  let altDigits = '';
  let silence;
  // Another field that has the focus, and what it held before these keys.
  let stray = null;
  // Whether an input method has had these keys, and where it may yet put its own text for them.
  let composed = false;
  let spoilt = null;
  let inOrder = Promise.resolve();

  // People do not type this fast, and their keys mean what their layout says.
  const fromScanner = () => times.length >= 6 && times.filter((time, i) => time - times[i - 1] < 40).length > times.length / 2;

  function send(entered) {
    clearTimeout(silence);
    const scanned = fromScanner();
    const scan = {text: scanned && composed ? keys : stray ? typed : field.value, keys: scanned ? keys : null};
    const {field: target, before} = stray ?? {field, before: ''};
    const after = target.value;
    target.value = before;
    spoilt = composed ? {target, before} : null;
    if (scanned && entered) {
      sessionStorage.setItem('sends Enter', true);
    }
    forgetKeys();
    inOrder = inOrder.then(async () => {
      if (target.type !== 'password' || await isLabel(scan)) {
        onScan(scan);
      } else {
        target.value = after;
        entered && target.form.requestSubmit();
      }
    });
  }

  function forgetKeys() {
    typed = keys = '';
    times = [];
    stray = null;
    composed = false;
  }

  function separator() {
    field.value += stray ? '' : GS;
    typed += GS;
    keys += GS;
  }

  function character(event, elsewhere) {
    if ((elsewhere || !field.value) && event.timeStamp - (times.at(-1) ?? 0) > 200) {
      forgetKeys();
      stray = elsewhere ? {field: event.target, before: event.target.value} : null;
    }
    composed ||= composing(event);
    spoilt = null;
    typed += event.key.length === 1 ? event.key : '';
    keys += US[event.code]?.[+event.shiftKey] ?? event.key;
    times.push(event.timeStamp);
    clearTimeout(silence);
    silence = setTimeout(() => fromScanner() && send(false), silenceMs());
  }

  document.addEventListener('keydown', event => {
    const elsewhere = event.target !== field && event.target.matches('input:not([type=file]), textarea');
    const ending = [event.key, event.code].some(name => /^(Enter|NumpadEnter|Tab)$/.test(name));
    if (event.altKey && /^Numpad\d$/.test(event.code)) {
      altDigits += event.code.at(-1);
      event.preventDefault();
    } else if (event.ctrlKey && event.code === 'BracketRight' || event.code === 'F8') {
      separator();
      event.preventDefault();
    } else if (ending && (elsewhere ? stray && fromScanner() : event.target === field && (composing(event) ? fromScanner() : field.value || event.key === 'Enter'))) {
      event.preventDefault();
      stray = elsewhere ? stray : null;
      send(true);
    } else if (event.key === 'Enter' && event.target === document.body) {
      send(true);
    } else if ((US[event.code] || event.key?.length === 1) && !event.ctrlKey && !event.altKey && !event.metaKey && !event.repeat) {
      if (!elsewhere && event.target !== field) {
        if (event.key === ' ') {
          return;
        }
        field.focus();
      }
      character(event, elsewhere);
    }
  }, true);

  document.addEventListener('input', ({target}) => {
    if (target === spoilt?.target) {
      target.value = spoilt.before;
      setTimeout(() => spoilt = null, 100);
    }
  });

  document.addEventListener('keyup', event => {
    if (event.key === 'Alt' && altDigits) {
      if (+altDigits === 29) {
        separator();
      }
      altDigits = '';
    }
  });

  field.form.addEventListener('submit', event => {
    event.preventDefault();
    stray = null;
    send(true);
  });
}
