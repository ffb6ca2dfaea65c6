// SAP's own OData server with the model in services.cds. The gateway's CSRF rule and the numbering of
// confirmations are added here. Arguments: the port, and how often a booking's reply is lost.
import {randomUUID} from 'node:crypto';
import {existsSync} from 'node:fs';
import cds from '@sap/cds';
import v2 from '@cap-js-community/odata-v2-adapter';
import express from 'express';

const [port, loseEvery] = process.argv.slice(2).map(Number);
const app = express();
const tokens = new Map();
let bookings = 0;

app.use('/sap/opu/odata/sap', (request, response, next) => {
  if (request.headers.authorization !== 'Basic ' + btoa('LINE:secret')) {
    return response.sendStatus(401);
  } else if (request.headers['x-csrf-token'] === 'Fetch') {
    const session = randomUUID();
    tokens.set(session, randomUUID());
    response.cookie('sap-usercontext', 'sap-client=100', {expires: new Date(2040, 0)}).cookie('SAP_SESSIONID', session).set('X-CSRF-Token', tokens.get(session));
  } else if (request.method !== 'GET' && !request.headers['x-planner']) {
    const token = tokens.get(/SAP_SESSIONID=([\w-]+)/.exec(request.headers.cookie)?.[1]);
    if (!token || token !== request.headers['x-csrf-token']) {
      return response.status(403).set('X-CSRF-Token', 'Required').send('CSRF token validation failed');
    } else if (++bookings % loseEvery === 0) {
      response.write = response.end = response.writeHead = () => true;
    }
  }
  delete request.headers.authorization;
  next();
});
app.use(v2({path: 'sap/opu/odata/sap', target: `http://127.0.0.1:${port}`}));

const fresh = !existsSync('sap.sqlite');
const model = await cds.load('services.cds');
cds.env.requires.auth = {kind: 'dummy'};
cds.model = cds.compile.for.nodejs(model);
cds.db = await cds.connect.to('db', {kind: 'sqlite', impl: '@cap-js/sqlite', credentials: {url: 'sap.sqlite'}});
if (fresh) {
  await cds.deploy(model).to(cds.db);
}
await cds.db.run('pragma synchronous = off').catch(() => {});
const {Confirmations} = await cds.serve('all').from(model).in(app);
const {ProdnOrdConf2} = Confirmations.entities;
const number = async () => String(1 + (await SELECT.one.from(ProdnOrdConf2).columns('count(*) as count')).count);

Confirmations.prepend(() => {
  Confirmations.before('CREATE', ProdnOrdConf2, async ({data}) => Object.assign(data, {ConfirmationGroup: data.OrderID, ConfirmationCount: await number()}));
  Confirmations.on('CancelProdnOrdConf', async request => {
    const {ConfirmationText, ...key} = request.data;
    const original = await SELECT.one.from(ProdnOrdConf2).where(key);
    if (!original || original.IsReversed || original.IsReversal) {
      return request.reject(400, 'The confirmation cannot be cancelled');
    }
    const reversal = {...original, ConfirmationCount: await number(), ConfirmationText, IsReversal: true};
    await UPDATE(ProdnOrdConf2).set({IsReversed: true}).where(key);
    await INSERT.into(ProdnOrdConf2).entries(reversal);
    return reversal;
  });
});
const server = app.listen(port, '127.0.0.1');
await cds.emit('served', cds.services);
cds.emit('listening', {server, url: `http://127.0.0.1:${port}`});
