// Draws ZPL files beside themselves. Each argument is [file, width in mm, height in mm, dots a mm].
import {readFileSync, writeFileSync} from 'node:fs';
import {ready} from 'zpl-renderer-js';

const {api} = await ready;
for (const [file, ...size] of process.argv.slice(2).map(text => JSON.parse(text))) {
  writeFileSync(file + '.png', Buffer.from(await api.zplToBase64Async(readFileSync(file, 'utf8'), ...size), 'base64'));
}
process.exit();
